import { describe, expect, it } from "vitest";
import { eventually, ISSUES, REPO, REPORT, remaining, repoWith, serve, skip, times } from "./support.js";

const gauge = (reply, name: string) =>
  Number(
    reply.body
      .split("\n")
      .find((line) => line.startsWith(`burnline_${name} `))
      ?.split(" ")[1],
  );

describe("calls to GitHub", () => {
  it("are capped in number at one time", async () => {
    const { get, github } = await serve({ recordings: [repoWith(40)] });
    github.fail({ kind: "delay", ms: 50 });
    const replies = await times(40, (index) => get(`${ISSUES}/${index + 1}`));
    expect(replies.map(({ json }) => json.number)).toEqual(Array.from({ length: 40 }, (_, index) => index + 1));
    expect(github.totals.peakConcurrency).toBeLessThanOrEqual(6);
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

describe("a caller who makes up URLs", () => {
  const mallory = { "x-forwarded-for": "198.51.100.1, 2001:db8::1" };

  it.each([
    ["issue numbers", (n) => `${ISSUES}/${n + 100}`, 60],
    ["cursors", (n) => `${ISSUES}?after=c${n}`, 60],
    ["filters", (n) => `${ISSUES}?since=${1000 + n}-01-01`, 210],
    ["repos", (n) => `/api/acme/made-up-${n}/current/report.json`, 60],
    ["streams", (n) => `/api/acme/made-up-${n}/live`, 60],
    ["milestones", (n) => `/api/acme/app/${n + 2}/report.json`, 0],
    ["views", (n) => `${REPORT}?unsized=${n}`, 0],
  ])("cannot drain the quota or flush the cache with %s", async (_, pathOf, mostCalls) => {
    const options = { repos: ["acme/app", "acme/*"], trustProxy: true, cacheMegabytes: 1, pollSeconds: 600 };
    const { get, report, github } = await serve({ options });
    await Promise.all([report(), get(ISSUES)]);
    github.clearLog();
    const statuses = new Set();
    for (let n = 0; n < 260; n++)
      statuses.add((await get(pathOf(n), { "x-forwarded-for": `10.0.0.${n}, 2001:db8::${n}` })).status);
    expect(github.totals.requests).toBeLessThanOrEqual(mostCalls);
    expect(statuses.has(429)).toBe(mostCalls > 0);
    expect([(await get(REPORT, mallory)).cache, (await get(ISSUES, mallory)).cache]).toEqual(["HIT", "HIT"]);
    expect((await get(`${REPO}/milestones`, mallory)).status).toBe(200);
    expect((await get(`${ISSUES}/1`, { "x-forwarded-for": "198.51.100.2" })).status).toBe(200);
  });

  it("gets less of a small quota, and cannot pass for others without trustProxy", async () => {
    const { get, github } = await serve({ github: { quota: { limit: 100 } } });
    await get(REPO);
    await times(150, (n) => get(`${ISSUES}?labels=${n}`, { "x-forwarded-for": `10.0.0.${n}` }));
    expect(github.totals.charged).toBeLessThan(60);
  });
});

describe("cacheMegabytes", () => {
  it("bounds the repos held, dropping the one unused longest", async () => {
    const recordings = Array.from({ length: 6 }, (_, index) => repoWith(250, `acme/r${index}`));
    const { get, report } = await serve({ recordings, options: { cacheMegabytes: 1 } });
    for (const { repo } of recordings) await report(`/api/${repo.full_name}/1/report.json`);
    await eventually(async () =>
      expect(gauge(await get("/metrics"), 'cache_bytes{part="repos"}')).toBeLessThan(2 ** 19),
    );
    expect((await get("/api/acme/r5/1/report.json")).cache).toBe("HIT");
    expect((await get("/api/acme/r0/1/report.json")).cache).toBe("MISS");
  });
});

describe("/metrics", () => {
  it("counts hits, misses, stale replies, calls and the quota left, and names no repo", async () => {
    const { get, github } = await serve({ github: { quota: { limit: 5000 } } });
    for (let count = 0; count < 3; count++) await get(ISSUES);
    expect(gauge(await get("/metrics"), 'github_quota_remaining{credential="default"}')).toBe(4999);
    github.fail({ kind: "html" });
    skip(61);
    await get(ISSUES);
    const reply = await get("/metrics");
    const outcomes = ["hit", "miss", "stale"].map((name) => gauge(reply, `cache_replies_total{outcome="${name}"}`));
    expect(outcomes).toEqual([2, 1, 1]);
    expect(gauge(reply, "github_request_duration_seconds_count")).toBe(2);
    expect(reply.headers["content-type"]).toContain("text/plain");
    expect(reply.body).not.toMatch(/acme|ghp_/);
  });
});
