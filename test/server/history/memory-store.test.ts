import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { eventually, gauge, REPORT, remaining, repoWith, serve, skip } from "../support.js";

describe("histories in memory", () => {
  it("stay within cacheMegabytes, dropping the one unused longest", async () => {
    const recordings = Array.from({ length: 6 }, (_, index) => repoWith(250, `acme/r${index}`));
    const { get, report } = await serve({ recordings, options: { cacheMegabytes: 1 } });
    for (const { repo } of recordings) await report(`/api/${repo.full_name}/1/report.json`);
    await eventually(async () =>
      expect(gauge(await get("/metrics"), 'cache_bytes{part="repos"}')).toBeLessThan(2 ** 19),
    );
    expect((await get("/api/acme/r5/1/report.json")).cache).toBe("HIT");
    expect((await get("/api/acme/r0/1/report.json")).cache).toBe("MISS");
  });

  it("outlast hours of disuse, and are then served in an outage", async () => {
    const { get, report, github } = await serve({ recordings: [repoWith(), repoWith(1, "acme/other")] });
    await report();
    skip(2 * 3600);
    await report("/api/acme/other/1/report.json");
    // Idle syncs are dropped within a quarter of a second of a job's end.
    await sleep(500);
    github.fail({ kind: "html" });
    const stale = await get(REPORT);
    expect([stale.cache, remaining(stale), stale.json.history.complete]).toEqual(["STALE", 3, true]);
    github.heal();
    github.clearLog();
    skip(15);
    expect((await get(REPORT)).cache).toBe("REVALIDATED");
    expect(github.requests.filter(({ url, status }) => url.includes("/issues") && status !== 304)).toEqual([]);
  });

  it("are purged, idle ones too, once the token is rejected", async () => {
    const { get, report, github } = await serve({ recordings: [repoWith(), repoWith(1, "acme/other")] });
    await report();
    skip(2 * 3600);
    await report("/api/acme/other/1/report.json");
    await sleep(500);
    github.fail({ kind: "status", status: 401, times: 2 });
    expect((await get("/github/repos/acme/other")).code).toBe("bad_credentials");
    github.fail({ kind: "html" });
    skip(61);
    expect(await get(REPORT)).toMatchObject({ status: 502, code: "malformed_reply" });
  });
});
