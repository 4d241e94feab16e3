import { describe, expect, it } from "vitest";
import { FakeRepo } from "../../../server/fake/repo.js";
import { emptyRecording } from "../../support/made-up.js";
import { eventually, REPORT, remaining, repoWith, serve, skip, times, wallClock } from "../support.js";

const CHART = "/api/acme/app/1/chart.svg";
const BADGE = "/api/acme/app/1/badge.svg";
const DAY = 86_400;
const listed = (github) =>
  github.requests.flatMap(({ url }) => /milestone=(\d+)/.exec(url)?.slice(1).map(Number) ?? []);

describe("an image", () => {
  it("is today's after 20 idle hours, with GitHub at its slowest and the issue lists still unread", async () => {
    const { get, report, github } = await serve();
    await report();
    skip(20 * 3600);
    github.repo().close(1);
    github.fail({ kind: "hang", path: "milestone=" });
    github.fail({ kind: "delay", ms: 800 });
    const [badge, chart] = await Promise.all([get(BADGE), get(CHART)]);
    expect([badge.cache, chart.cache]).toEqual(["MISS", "MISS"]);
    expect(badge.body).toContain("33%");
    expect(chart.body).not.toContain("out of date");
  });

  it("says that history is loading when it is cold, with what is known, and is then replaced", async () => {
    const { get, github } = await serve({ recordings: [repoWith(), repoWith(3, "acme/slow")] });
    github.fail({ kind: "delay", ms: 3500, path: /app\/issues\/events|slow$/, times: 2 });
    const slow = (file) => get(`/api/acme/slow/1/${file}`);
    const files = ["chart.svg?width=500&height=300", "badge.svg", "chart.png"];
    const [chart, badge, ...unread] = await Promise.all([get(CHART), get(BADGE), ...files.map(slow)]);
    expect(chart.body).toContain("history still loading");
    expect(badge.body).toMatch(/v1 \| 0%.*\(history loading\)/);
    expect(unread[0].body).toMatch(/width="500" height="300".*History is loading/s);
    expect(unread[1].body).toContain(">history loading<");
    expect(unread[2].headers["content-type"]).toBe("image/png");
    const marks = ({ status, headers }) => [
      status,
      headers["x-loading"],
      headers["retry-after"],
      headers["cache-control"],
    ];
    for (const reply of [chart, badge]) expect(marks(reply)).toEqual([200, "history", "2", "private, no-cache"]);
    for (const reply of unread) expect(marks(reply)).toEqual([200, "placeholder", "2", "private, no-store"]);
    await eventually(async () =>
      expect((await slow("badge.svg")).body + (await get(CHART)).body).not.toMatch(/loading/),
    );
    for (const reply of [await slow("badge.svg"), await get(CHART)]) {
      expect(marks(reply)).toEqual([200, undefined, undefined, "private, no-cache"]);
    }
  });

  it("that is fetched regularly keeps its repo polled, unlike one fetched once or of a closed plan", async () => {
    const names = ["acme/once", "acme/closed", "acme/app"];
    const { get, report, github } = await serve({ recordings: names.map((name) => repoWith(3, name)) });
    github.repo("acme/closed").closeMilestone(1);
    for (const wanted of [names, names.slice(1)]) {
      for (const name of wanted) await report(`/api/${name}/1/report.json`).then(() => get(`/api/${name}/1/badge.svg`));
      skip(400);
    }
    github.repo("acme/app").close(1);
    github.clearLog();
    skip(3600);
    await eventually(() => expect(listed(github)).toEqual([1]));
    expect(github.requests.filter(({ url }) => !url.includes("/app"))).toEqual([]);
    github.fail({ kind: "status", status: 500 });
    expect((await get(BADGE)).body).toContain("33%");
  });
});

describe("closed and dormant plans", () => {
  /** Milestone 1 is running, 2 has lain still for a year, and 3 to 42 are closed. Each has been opened. */
  async function serveOpened() {
    let now = wallClock() - 365 * DAY * 1000;
    const repo = new FakeRepo(emptyRecording("acme/app"), () => (now += 1000));
    for (let number = 1; number <= 42; number++) {
      repo.addIssue({ milestone: repo.addMilestone(`plan ${String.fromCharCode(0x430 + number)}`) });
      if (number > 2) repo.closeMilestone(number);
    }
    now = wallClock() - DAY * 1000;
    repo.addIssue({ milestone: 1 });
    const server = await serve({ recordings: [repo.toRecording()] });
    await server.report();
    await times(42, (index) => server.get(`/api/acme/app/${index + 1}/snapshot.json`));
    const listedAfter = async (seconds: number) => {
      server.github.clearLog();
      skip(seconds);
      await server.fresh(REPORT);
      return listed(server.github);
    };
    return { ...server, listedAfter };
  }

  it("rest for a day, and are then read again one a poll", async () => {
    const { listedAfter } = await serveOpened();
    expect([await listedAfter(601), await listedAfter(601)]).toEqual([[1], [1]]);
    const [running, ...first] = await listedAfter(DAY);
    const second = await listedAfter(61);
    expect([running, first.length, second.length]).toEqual([1, 1, 1]);
    expect(second).not.toEqual(first);
  });

  it("still show what happens in them", async () => {
    const { github, report, listedAfter } = await serveOpened();
    github.repo().close(2);
    github.repo().deleteIssue(5);
    expect(await listedAfter(61)).toEqual([5]);
    expect(remaining(await report("/api/acme/app/2/report.json"))).toBe(0);
    expect(await listedAfter(601)).toEqual([1, 2]);
  });
});
