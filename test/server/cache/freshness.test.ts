import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { ISSUES, REPO, REPORT, remaining, SNAPSHOT, serve, skip, stub, times } from "../support.js";

const FAULTS = [
  [{ kind: "status", status: 500 }, 502],
  [{ kind: "status", status: 503, body: "<html>Unicorn!</html>" }, 502],
  [{ kind: "html" }, 502],
  [{ kind: "cut-off" }, 502],
  [{ kind: "reset" }, 502],
  [{ kind: "rate-limit" }, 503],
  [{ kind: "secondary-limit", seconds: 30, status: 429 }, 503],
];

describe("while GitHub fails", () => {
  it.each([...FAULTS, [{ kind: "hang" }]])("serves the last good reply, marked stale, on %j", async (fault) => {
    const { get, report, github } = await serve();
    const [before, issues] = [await report(), await get(ISSUES)];
    github.fail(fault);
    skip(100);
    const replies = await Promise.all([REPORT, SNAPSHOT, ISSUES, "/api/acme/app/1/badge.svg"].map((path) => get(path)));
    for (const reply of replies) {
      expect(reply).toMatchObject({ status: 200, cache: "STALE" });
      expect(Number(reply.headers.age)).toBeGreaterThanOrEqual(100);
    }
    expect(replies[0].json).toMatchObject({
      stale: true,
      fetchedAt: before.json.fetchedAt,
      totals: before.json.totals,
    });
    expect(replies[1].json.stale).toBe(true);
    expect(replies[2].body).toBe(issues.body);
  });

  it.each(FAULTS)("gives a reason when nothing is cached, on %j", async (fault, status) => {
    const { get, github } = await serve();
    github.fail(fault);
    for (const path of [ISSUES, REPORT]) {
      const reply = await get(path);
      expect(reply.status).toBe(status);
      expect(reply.json.error.message).toMatch(/GitHub/);
    }
  });

  it("waits for a slow first answer, and gives up on one that never comes", async () => {
    const { get, github } = await serve();
    github.fail({ kind: "delay", ms: 5000, path: "/milestones" });
    github.fail({ kind: "hang", path: "/issues/" });
    const slow = get(`${REPO}/milestones`);
    const hung = await times(11, (index) => get(`${ISSUES}/${index + 1}`));
    expect((await slow).status).toBe(200);
    expect(new Set(hung.map(({ status, code }) => `${status} ${code}`))).toEqual(new Set(["504 timeout"]));
  });

  it("lets one timeout answer all the milestones that wait behind it", async () => {
    const { get, report, github } = await serve();
    const numbers = ["v2", "v3", "v4"].map((title) => github.repo().addMilestone(title));
    for (const milestone of numbers) github.repo().addIssue({ milestone });
    await report();
    github.clearLog();
    github.fail({ kind: "hang" });
    skip(61);
    const replies = await Promise.all(numbers.map((number) => get(`/api/acme/app/${number}/report.json`)));
    expect(replies.map(({ status }) => status)).toEqual([504, 504, 504]);
    expect(github.totals.requests).toBe(1);
  });

  it.each([REPO, `${ISSUES}/1`])("does not let a gateway's JSON with status 200 replace %s", async (path) => {
    const { get, github } = await serve();
    const before = await get(path);
    github.fail({ kind: "status", status: 200, body: { message: "Down for maintenance" } });
    skip(61);
    expect(await get(path)).toMatchObject({ cache: "STALE", body: before.body });
  });

  it("gets over a single blip without the caller noticing", async () => {
    const { get, github } = await serve();
    github.fail({ kind: "reset", times: 1 });
    expect((await get(ISSUES)).status).toBe(200);
  });

  it("backs off, never for more than 15 seconds, and recovers", async () => {
    const { get, report, github } = await serve();
    await report();
    github.fail({ kind: "html" });
    github.clearLog();
    skip(60);
    for (let second = 0; second < 60; second++) {
      skip(1);
      await times(3, () => get(REPORT));
    }
    expect(github.totals.requests).toBeGreaterThanOrEqual(5);
    expect(github.totals.requests).toBeLessThanOrEqual(12);
    github.heal();
    github.repo().close(1);
    skip(15);
    const reply = await get(REPORT);
    expect([reply.json.stale, remaining(reply), reply.headers.age]).toEqual([false, 2, undefined]);
  });

  it("does not count an outage's failed calls against the quota or the caller", async () => {
    const { get, github } = await serve({ github: { quota: { limit: 60 } } });
    await get(`${ISSUES}/1`);
    github.fail({ kind: "html" });
    for (let round = 0; round < 70; round++) {
      skip(20);
      await get(`${ISSUES}/1`);
    }
    github.heal();
    expect((await get(`${ISSUES}/2`)).status).toBe(200);
    expect(github.totals.requests).toBeGreaterThan(60);
  });

  it("keeps a good Snapshot whole when a poll fails half way", async () => {
    const { get, report, github } = await serve();
    const before = await report(SNAPSHOT);
    github.repo().close(1);
    github.fail({ kind: "cut-off", path: "/events" });
    skip(61);
    expect((await get(SNAPSHOT)).json).toEqual({ ...before.json, stale: true });
  });

  it("stops serving data older than maxStaleHours", async () => {
    const { get, report, github } = await serve({ options: { maxStaleHours: 2 } });
    await Promise.all([report(), get(ISSUES)]);
    github.fail({ kind: "html" });
    skip(7000);
    expect([(await get(REPORT)).status, (await get(ISSUES)).status]).toEqual([200, 200]);
    skip(300);
    expect([(await get(REPORT)).status, (await get(ISSUES)).status]).toEqual([502, 502]);
  });

  it.each(["identity", "gzip"])("refuses an oversized reply sent as %s", async (encoding) => {
    const huge = Buffer.alloc(21 * 2 ** 20, " ");
    const body = encoding === "gzip" ? gzipSync(huge, { level: 1 }) : huge;
    const apiUrl = await stub((_, response) => response.writeHead(200, { "content-encoding": encoding }).end(body));
    const { get } = await serve({ options: { apiUrl } });
    expect(await get(ISSUES)).toMatchObject({ status: 502, code: "reply_too_large" });
  });
});
