import { describe, expect, it } from "vitest";
import { gauge, ISSUES, serve, skip } from "../support.js";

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
