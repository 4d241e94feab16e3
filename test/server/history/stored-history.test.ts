import { describe, expect, it, vi } from "vitest";
import { PLANTED } from "../../../server/fake/github.js";
import { hasPostgres } from "../../support/postgres.js";
import { TOKEN } from "../../support/server.js";
import { daysOf, historyCalls, onBothEngines, open, postgres } from "../database/support.js";
import { eventually, REPORT, remaining, repoWith, SECRET, SNAPSHOT, serve, skip, times } from "../support.js";

const DAY = 86_400;

onBothEngines((create) => {
  /** A server that has read `acme/app`, and a way to start the next on the same database. */
  async function started({ issues = 3, options = {}, github: fake = {} } = {}) {
    const database = await create();
    const first = await serve({ recordings: [repoWith(issues)], github: fake, options: { ...options, database } });
    const { github } = first;
    const before = await first.report();
    const another = (more = {}) => serve({ github, options: { ...options, database, ...more } });
    let running = first;
    async function restart(more = {}) {
      await running.handler.close();
      skip(1);
      github.clearLog();
      running = await another(more);
      return running;
    }
    return { first, github, before, another, restart, database };
  }

  it("has the whole chart after a restart, with no charged call", async () => {
    const { before, restart, github } = await started({ issues: 250 });
    const second = await restart();
    expect((await second.get(REPORT)).json.history.complete).toBe(true);
    expect(daysOf(await second.report())).toEqual(daysOf(before));
    expect([github.totals.requests > 0, github.totals.charged]).toEqual([true, 0]);
  });

  it("keeps the past through a new token, when GitHub no longer lists it", async () => {
    const { first, restart, github } = await started({ issues: 250 });
    skip(DAY);
    github.repo().move(1, null);
    const before = await first.report();
    expect(daysOf(before).slice(-2)).toEqual([250, 249]);
    github.repo().events = github.repo().events.filter(({ issue }) => issue !== 1);
    github.repo().close(2);
    const second = await restart({ token: "another-token" });
    expect(daysOf(await second.report()).slice(-2)).toEqual([250, 248]);
    expect(historyCalls(github)).toEqual([]);
  });

  it("keeps the past when the feed rolls past its cap while the server is down", async () => {
    const { first, restart, github } = await started({ github: { feedCap: 200 } });
    skip(DAY);
    github.repo().move(1, null);
    await first.report();
    await first.handler.close();
    skip(DAY);
    github.repo().close(2);
    for (let count = 0; count < 500; count++) github.repo().addEvent(3, { event: "mentioned" });
    await (await restart()).report();
    expect(daysOf(await (await restart()).report()).slice(-3)).toEqual([3, 2, 1]);
  });

  it("carries on at once with a new token where the old one was refused", async () => {
    const database = await create();
    const first = await serve({ recordings: [repoWith(150)], options: { database } });
    const { github } = first;
    github.fail({ kind: "permission", path: /events.*&page=|\d\/events/ });
    expect((await first.report()).json.history.complete).toBe(false);
    await first.handler.close();
    github.heal();
    const second = await serve({ github, options: { database, token: "another-token" } });
    expect((await second.report()).json.history.complete).toBe(true);
  });

  it.each(["html", "hang"])("draws through an outage at the start (%s)", async (kind) => {
    const { before, restart, github } = await started();
    github.fail({ kind });
    const reply = await (await restart()).get(REPORT);
    expect([reply.cache, reply.json.history.complete, daysOf(reply)]).toEqual(["STALE", true, daysOf(before)]);
  });

  it("serves nothing older than maxStaleHours, and keeps it all the same", async () => {
    const { restart, github } = await started({ issues: 150, options: { maxStaleHours: 1 } });
    github.fail({ kind: "html" });
    skip(3600);
    const second = await restart();
    expect((await second.get(REPORT)).status).toBe(502);
    github.heal();
    skip(15);
    expect([remaining(await second.report()), historyCalls(github)]).toEqual([150, []]);
  });

  it("serves nothing to a credential that GitHub has not confirmed, nor outside the allowlist", async () => {
    const { another, github } = await started({ github: { tokens: { [TOKEN]: {}, blind: { repos: [] } } } });
    expect((await (await another({ token: "blind" })).get(REPORT)).code).toBe("not_found");
    expect((await (await another({ repos: "acme/other" })).get(REPORT)).code).toBe("repo_not_allowed");
    github.fail({ kind: "html" });
    for (const token of ["unseen", null]) expect((await (await another({ token })).get(REPORT)).status).toBe(502);
    expect((await (await another()).get(REPORT)).status).toBe(200);
  });

  it.each([{ kind: "status", status: 404 }, { kind: "status", status: 401 }, { kind: "sso" }])(
    "hides a repo after %j, also from the next start, and has it back with access",
    async (fault) => {
      const { first, before, restart, github } = await started({ issues: 150 });
      github.fail(fault);
      skip(61);
      await eventually(async () => expect((await first.get(REPORT)).status).toBeGreaterThan(400));
      github.heal();
      github.fail({ kind: "html" });
      skip(61);
      expect((await first.get(REPORT)).status).toBe(502);
      const second = await restart();
      expect((await second.get(REPORT)).status).toBe(502);
      github.heal();
      skip(15);
      expect([daysOf(await second.report()), historyCalls(github)]).toEqual([daysOf(before), []]);
    },
  );

  it("follows a repo to its new name, and gives nothing to the next bearer of the old one", async () => {
    const { before, restart, github } = await started({ issues: 150 });
    github.repo().rename("acme/renamed");
    github.repo().formerNames.clear();
    github.addRepo(repoWith(2));
    const second = await restart({ repos: "acme/*" });
    expect(Math.max(...daysOf(await second.report()))).toBe(2);
    github.clearLog();
    const renamed = await second.report("/api/acme/renamed/1/report.json");
    expect([daysOf(renamed), historyCalls(github)]).toEqual([daysOf(before), []]);
    expect([renamed.json.repo, renamed.json.milestone.url]).toEqual([
      "acme/renamed",
      expect.stringContaining("renamed"),
    ]);
  });

  it("keeps a deleted issue's days and a former due date, and no deleted title, body or token", async () => {
    const { first, restart, github, database } = await started();
    const { dump } = await open(database);
    github.repo().retitle(3, "To be erased");
    github.repo().editMilestone(1, { due_on: "2031-01-10T08:00:00Z" });
    skip(61);
    await first.report();
    expect(await dump()).toContain("To be erased");
    skip(DAY);
    github.repo().deleteIssue(3);
    github.repo().editMilestone(1, { due_on: "2031-02-10T08:00:00Z" });
    await first.report();
    const second = await restart();
    const { json } = await second.report();
    expect(daysOf({ json }).slice(-2)).toEqual([3, 2]);
    const then = await second.report(`${REPORT}?asOf=${json.days.at(-2).date}`);
    expect([then.json.milestone.due, json.milestone.due]).toEqual(["2031-01-10", "2031-02-10"]);
    for (const text of ["To be erased", PLANTED, TOKEN]) expect(await dump()).not.toContain(text);
  });

  it("erases a title as soon as a webhook reports the deletion, though nobody has looked since the start", async () => {
    const { first, restart, github, database } = await started({ options: { webhookSecret: SECRET } });
    github.repo().retitle(3, "To be erased");
    github.repo().move(3, null);
    skip(61);
    expect((await first.fresh(SNAPSHOT)).body).toContain("To be erased");
    const second = await restart();
    github.repo().deleteIssue(3);
    const payload = { action: "deleted", issue: { number: 3 }, repository: { full_name: "acme/app" } };
    await second.deliver({ body: JSON.stringify(payload) });
    const { dump } = await open(database);
    await eventually(async () => expect(await dump()).not.toContain("To be erased"));
  });

  it("makes no query for a cached hit, and writes no item for a quiet poll", async () => {
    const database = await create();
    const { connection, query } = await open(database);
    const transaction = vi.spyOn(connection, "transaction");
    const server = await serve({ options: { database }, runtime: { connection } });
    await server.report();
    await eventually(async () => expect(await query("select * from burnline_locks")).toEqual([]));
    const revisions = async () => (await query("select revision, rows_revision from burnline_histories"))[0];
    const before = await revisions();
    transaction.mockClear();
    for (const path of [REPORT, REPORT, SNAPSHOT, `${REPORT}?unit=issues`])
      expect((await server.get(path)).cache).toBe("HIT");
    expect(transaction).not.toHaveBeenCalled();
    skip(61);
    await server.report();
    await eventually(async () => expect((await revisions()).revision).not.toBe(before.revision));
    expect((await revisions()).rows_revision).toBe(before.rows_revision);
  });
});

describe.skipIf(!hasPostgres)("replicas on one PostgreSQL, without Redis", () => {
  it("cost GitHub what one does", async () => {
    const recordings = [repoWith(150)];
    const alone = await serve({ recordings });
    const options = { database: await (await postgres()).create() };
    const a = await serve({ recordings, options });
    const b = await serve({ github: a.github, options });
    a.github.fail({ kind: "delay", ms: 30 });
    for (const closed of [1, 2, 3]) {
      await alone.report();
      const replies = await times(10, (index) => (index % 2 ? a : b).report());
      expect(replies.map(remaining)).toEqual(Array(10).fill(151 - closed));
      expect(a.github.totals.requests).toBe(alone.github.totals.requests);
      for (const { github } of [a, alone]) github.repo().close(closed);
      skip(61);
    }
  });

  it("serve another milestone while one of them reads a long history, and keep both", async () => {
    const options = { database: await (await postgres()).create() };
    const a = await serve({ recordings: [repoWith(500)], options });
    const { github } = a;
    const b = await serve({ github, options });
    github.repo().addIssue({ milestone: github.repo().addMilestone("v2") });
    github.fail({ kind: "delay", ms: 1200, path: /events.*&page=|graphql/ });
    expect((await a.get(REPORT)).json.history.loading).toBe(true);
    expect(remaining(await b.get("/api/acme/app/2/report.json"))).toBe(1);
    github.heal();
    await Promise.all([a.report(), b.report("/api/acme/app/2/report.json")]);
    github.clearLog();
    const c = await serve({ github, options });
    expect([remaining(await c.report()), remaining(await c.report("/api/acme/app/2/report.json"))]).toEqual([500, 1]);
    expect(github.totals.charged).toBe(0);
  });
});
