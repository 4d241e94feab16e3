import { describe, expect, it } from "vitest";
import { TOKEN } from "../../support/server.js";
import { ISSUES, REPO, REPORT, remaining, repoWith, SNAPSHOT, serve, skip } from "../support.js";

describe("when access is gone", () => {
  const ALL = [REPORT, SNAPSHOT, "/api/acme/app/1/chart.svg", "/api/acme/app/milestones.json", ISSUES, `${ISSUES}/1`];
  const REFUSALS = [
    { kind: "status", status: 401 },
    { kind: "status", status: 404 },
    { kind: "sso" },
    { kind: "permission" },
  ];

  it.each(REFUSALS.flatMap((fault) => [REPORT, ISSUES].map((path) => [fault, path])))(
    "%j met on %s leaves nothing for a later outage to serve",
    async (fault, path) => {
      const { get, report, fresh, github } = await serve();
      await report();
      for (const each of ALL) expect((await get(each)).status).toBe(200);
      github.fail(fault);
      skip(61);
      expect([403, 404, 502]).toContain((await get(path)).status);
      github.heal();
      github.fail({ kind: "html" });
      skip(61);
      for (const each of ALL) expect((await get(each)).status, each).toBe(502);
      github.heal();
      skip(15);
      expect(remaining(await fresh(REPORT))).toBe(3);
    },
  );

  it("drops every repo of a rejected token, fresh or not, and does not keep trying it", async () => {
    const { get, report, github, logs } = await serve({ recordings: [repoWith(), repoWith(1, "acme/other")] });
    await report();
    github.accounts.revoke(TOKEN);
    github.clearLog();
    expect((await get("/github/repos/acme/other")).code).toBe("bad_credentials");
    for (const path of ALL) expect((await get(path)).code).toBe("bad_credentials");
    // The call, and its one retry.
    expect(github.totals.requests).toBe(2);
    expect(logs).toEqual([expect.stringContaining("rejected the token")]);
  });

  it("keeps the repo when only an issue, a milestone or the commits cannot be had", async () => {
    const { get, report, github } = await serve({ options: { commits: true } });
    await Promise.all([report(), get(ISSUES)]);
    github.repo().deleteIssue(3);
    github.fail({ kind: "permission", path: "/commits" });
    github.fail({ kind: "status", status: 404, path: "milestone=9" });
    const paths = ["/issues/999", "/issues/3", "/milestones/9", "/issues?milestone=9", "/commits"];
    const statuses = await Promise.all(paths.map(async (path) => (await get(REPO + path)).status));
    expect(statuses).toEqual([404, 410, 404, 404, 403]);
    expect([(await get(REPORT)).cache, (await get(ISSUES)).cache]).toEqual(["HIT", "HIT"]);
  });
});
