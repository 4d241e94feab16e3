import { describe, expect, it, onTestFinished, vi } from "vitest";
import { FakeRepo } from "../../../server/fake/repo.js";
import { RenderPool } from "../../../server/render/render-pool.js";
import { buildReport } from "../../../shared/report/report.js";
import { emptyRecording } from "../../support/made-up.js";
import { REPORT, SNAPSHOT, serve } from "../support.js";

const FILES = ["snapshot.json", "report.json", "report.csv", "chart.svg", "badge.svg"].map(
  (file) => `/api/acme/app/1/${file}`,
);
const MINUTE_MS = 60_000;

/** A server on a clock that stands still, from a Wednesday at `time`, UTC. */
async function serveAt(time: string, setup = {}) {
  let now = Date.parse("2026-03-02T09:00Z");
  const repo = new FakeRepo(emptyRecording(), () => now);
  repo.addMilestone("v1", { due: "2026-03-31" });
  for (let count = 0; count < 20; count++) repo.addIssue({ milestone: 1 });
  for (let number = 1; number <= 8; number++) {
    now += 1440 * MINUTE_MS;
    repo.close(number);
  }
  now = Date.parse(`2026-03-11T${time}Z`);
  const all = { recordings: [repo.toRecording()], runtime: { wallClock: () => now }, ...setup };
  const server = await serve(all);
  await server.report();
  return {
    ...server,
    now: () => now,
    wait: (minutes: number) => {
      now += minutes * MINUTE_MS;
    },
    replica: () => serve({ ...all, github: server.github }),
    revalidate: (path, held) => server.get(path, { "if-none-match": held.headers.etag }),
  };
}

describe("a quiet poll", () => {
  it("gives 304 for every file, and says when the data was confirmed", async () => {
    const { get, wait, revalidate, github } = await serveAt("10:01");
    const held = await Promise.all(FILES.map((path) => get(path)));
    github.clearLog();
    wait(13);
    const replies = await Promise.all(FILES.map((path, index) => revalidate(path, held[index])));
    expect(replies.map(({ status }) => status)).toEqual(FILES.map(() => 304));
    expect(github.totals.requests).toBeGreaterThan(0);
    expect(replies[0].headers["x-fetched-at"]).toBe("2026-03-11T10:14:00.000Z");
    expect((await get(SNAPSHOT)).json.fetchedAt).toBe("2026-03-11T10:14:00.000Z");
  });

  it("draws no image again", async () => {
    const { get, wait } = await serveAt("10:01");
    const path = "/api/acme/app/1/chart.svg?type=workmap";
    const { body } = await get(path);
    const render = vi.spyOn(RenderPool.prototype, "render");
    onTestFinished(() => render.mockRestore());
    wait(2);
    expect(await get(path)).toMatchObject({ body, cache: "REVALIDATED" });
    expect(render).not.toHaveBeenCalled();
  });

  it("leaves a viewer's fetchedAt under 15 minutes behind, and on the right day in a zone that is 5:45 ahead", async () => {
    const timeZone = "Asia/Kathmandu";
    const { get, wait, now, revalidate } = await serveAt("17:53", { options: { timeZone } });
    let held = await get(SNAPSHOT);
    const downloads = [];
    for (let poll = 0; poll < 20; poll++) {
      wait(2);
      const reply = await revalidate(SNAPSHOT, held);
      if (reply.status === 200) {
        held = reply;
        downloads.push(reply.json.fetchedAt.slice(11, 16));
      }
      expect(now() - Date.parse(held.json.fetchedAt)).toBeLessThan(15 * MINUTE_MS);
      const today = now() < Date.parse("2026-03-11T18:15Z") ? "2026-03-11" : "2026-03-12";
      expect(buildReport(held.json, { timeZone }).today).toBe(today);
    }
    expect(downloads).toEqual(["18:01", "18:15", "18:31"]);
  });

  it("gives the same ETags on a replica that read GitHub later", async () => {
    const { get, wait, replica } = await serveAt("10:01");
    const etags = (ask) => Promise.all([SNAPSHOT, REPORT].map(async (path) => (await ask(path)).headers.etag));
    const first = await etags(get);
    wait(12);
    const other = await replica();
    await other.report();
    expect(await etags(other.get)).toEqual(first);
  });

  it("hides no change, outage or recovery", async () => {
    const { get, wait, revalidate, github, fresh } = await serveAt("10:01");
    const before = await get(REPORT);
    wait(2);
    github.repo().close(9);
    const changed = await revalidate(REPORT, before);
    expect(changed.json).toMatchObject({ totals: { open: 11 }, fetchedAt: "2026-03-11T10:03:00.000Z" });
    wait(2);
    expect((await revalidate(REPORT, changed)).status).toBe(304);
    wait(2);
    github.fail({ kind: "html" });
    const stale = await revalidate(REPORT, changed);
    expect(stale.json).toMatchObject({ stale: true, fetchedAt: "2026-03-11T10:05:00.000Z" });
    github.heal();
    wait(2);
    await fresh(REPORT);
    expect((await revalidate(REPORT, stale)).json.stale).toBe(false);
  });
});
