import { describe, expect, it } from "vitest";
import { ISSUES, REPO, REPORT, serve, times } from "../support.js";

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
  ])("cannot drain the quota or evict the cache with %s", async (_, pathOf, mostCalls) => {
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
