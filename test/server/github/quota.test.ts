import { describe, expect, it } from "vitest";
import { eventually, ISSUES, REPO, REPORT, remaining, repoWith, serve, skip, times } from "../support.js";

describe("calls to GitHub", () => {
  it("are capped in number at one time", async () => {
    const { get, github } = await serve({ recordings: [repoWith(40)] });
    github.fail({ kind: "delay", ms: 50 });
    const replies = await times(40, (index) => get(`${ISSUES}/${index + 1}`));
    expect(replies.map(({ json }) => json.number)).toEqual(Array.from({ length: 40 }, (_, index) => index + 1));
    expect(github.totals.peakConcurrency).toBeLessThanOrEqual(12);
  });

  it.each([
    [{ kind: "rate-limit", seconds: 300 }, 300],
    [{ kind: "secondary-limit", seconds: 120 }, 120],
    [{ kind: "secondary-limit" }, 60],
    [{ kind: "status", status: 503, headers: { "retry-after": "90" } }, 90],
  ])("wait as long as %j asks", async (fault, seconds) => {
    const { get, github } = await serve();
    github.fail({ ...fault, times: 1 });
    expect(Number((await get(ISSUES)).headers["retry-after"])).toBeGreaterThan(seconds - 10);
    skip(seconds - 20);
    for (const path of [ISSUES, REPO, REPORT]) expect((await get(path)).status).toBeGreaterThan(500);
    expect(github.totals.requests).toBe(1);
    skip(22);
    expect((await get(ISSUES)).status).toBe(200);
  });

  it("wait longer each time that a limit names no time", async () => {
    const { get, github } = await serve();
    github.fail({ kind: "secondary-limit" });
    for (const seconds of [0, 61, 61, 61]) {
      skip(seconds);
      await get(ISSUES);
    }
    expect(github.totals.requests).toBe(3);
  });

  it("slow down so that a busy repo's quota lasts the hour, with some left", async () => {
    const { get, report, github } = await serve({ github: { quota: { limit: 200 } }, options: { pollSeconds: 10 } });
    await report();
    let lastChangeSeenAt = 0;
    for (let second = 10; second < 3400; second += 10) {
      github.repo().addIssue({ milestone: 1 });
      skip(10);
      if ((await get(REPORT)).cache === "MISS") lastChangeSeenAt = second;
    }
    expect(lastChangeSeenAt).toBeGreaterThan(3000);
    expect(github.totals.charged).toBeLessThanOrEqual(190);
  });

  it("use the reserve for a first chart only, and go on after the reset", async () => {
    const { get, report, github } = await serve({ github: { quota: { limit: 5000, remaining: 100 } } });
    expect(remaining(await report())).toBe(3);
    expect(await get(`${ISSUES}/1`)).toMatchObject({ status: 503, code: "rate_limited" });
    expect(github.totals.requests).toBeLessThanOrEqual(4);
    skip(3601);
    await eventually(async () => expect((await get(REPORT)).json.history.complete).toBe(true));
  });

  it("leave enough for polls when history has taken what it may", async () => {
    const github = { quota: { limit: 5000, remaining: 260 }, feedCap: 100 };
    const server = await serve({ recordings: [repoWith(300)], github });
    expect((await server.report()).json.history.complete).toBe(false);
    server.github.repo().close(1);
    skip(300);
    expect(remaining(await server.fresh(REPORT))).toBe(299);
  });

  it("keep to a poll interval that GitHub asks for", async () => {
    const { get, github } = await serve();
    github.fail({ kind: "status", status: 200, body: [], headers: { "x-poll-interval": "300" }, times: 1 });
    await get(ISSUES);
    skip(200);
    expect((await get(ISSUES)).cache).toBe("HIT");
    skip(101);
    expect((await get(ISSUES)).cache).toBe("MISS");
  });

  it("need no rate-limit headers, as on Enterprise Server", async () => {
    const { report, get } = await serve({ github: { quota: null, basePath: "/api/v3" }, recordings: [repoWith(120)] });
    expect(remaining(await report())).toBe(120);
    expect((await get(ISSUES)).headers.link).not.toContain("/api/v3");
  });
});
