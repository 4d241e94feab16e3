import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished } from "vitest";
import { demoRecordings } from "../../../server/fake/demo/index.js";
import { DAY_MS } from "../../../shared/calendar/day.js";
import { figuresOf } from "../../../shared/overview/figures.js";
import { startBoard } from "../../support/boards.js";
import { graphql } from "../../support/graphql.js";
import { project } from "../../support/made-up.js";
import { organisation, repoName, teamRepo } from "../../support/organisation.js";
import { eventually, skip, wallClock } from "../support.js";
import { FIRST, OVERVIEW, rowOf, serveOverview, small } from "./support.js";

describe("an overview's figures", () => {
  it.each([
    ["GraphQL", {}, {}],
    ["GraphQL, with pull requests", {}, { pullRequests: true }],
    ["REST", { graphql: undefined }, {}],
  ])("equal each plan's own Report, by %s", async (_, github, view) => {
    const recordings = [...demoRecordings(wallClock()), ...small(2)];
    const repos = [...new Set(recordings.map(({ repo }) => repo.full_name.replace(/\/.*/, "/*")))];
    const { until, report } = await serveOverview({ recordings, github, options: { repos, ...view } });
    const { rows, errors } = await until();
    const open = recordings.flatMap(({ milestones }) => milestones.filter(({ state }) => state === "open"));
    expect([rows.length, errors]).toEqual([open.length, []]);
    for (const { repo, milestone, readAt, dormant, ...figures } of rows) {
      const { json } = await report(`/api/${repo}/${milestone.number}/report.json`);
      expect(figures, `${repo} ${milestone.title}`).toEqual(figuresOf(json));
      expect(milestone).toEqual({
        number: json.milestone.number,
        title: json.milestone.title,
        due: json.milestone.due,
      });
    }
  });

  it("equal its Report for a plan of many years, which a worker counts", async () => {
    const { until, report } = await serveOverview({ recordings: organisation(1, wallClock() - 1500 * DAY_MS) });
    const row = rowOf(await until(), FIRST);
    expect(row).toMatchObject({ dormant: true, ...figuresOf((await report(`/api/${FIRST}/1/report.json`)).json) });
    expect(row.sparkline.values.length).toBeLessThanOrEqual(32);
  });

  it("show carry-over as work that is not done", async () => {
    const p = project({ title: "Sprint 1", due: "2026-03-13" });
    p.add([5, 3]);
    p.on(3).close(1);
    p.on(12).move(2, null);
    p.on(13);
    const { until } = await serveOverview({ recordings: [p.repo.toRecording()], runtime: { now: p.now } });
    const [row] = (await until()).rows;
    expect(row).toMatchObject({ status: "done", shownStatus: "carried-over", label: "carried over", percent: 63 });
    expect([row.sparkline.values[0], row.sparkline.values.at(-1), row.review.carriedOver]).toEqual([8, 3, 3]);
  });

  it("take in an issue that a list in order of update does not reach", async () => {
    const { until, github } = await serveOverview({ recordings: small(1) });
    const repo = github.repo();
    Object.assign(repo.issues.get(1), { created_at: "2020-01-01T00:00:00Z", updated_at: "2020-01-01T00:00:00Z" });
    for (let count = 0; count < 110; count++) repo.addIssue();
    const { totals } = rowOf(await until(), FIRST);
    expect(totals.open + totals.closed).toBe(4);
  });

  it("follow a change, and only that repo is read again", async () => {
    const { until, github, calls } = await serveOverview();
    const before = rowOf(await until(), FIRST).totals.scope;
    skip(30);
    const repo = github.repo(FIRST);
    repo.unlabel(1, repo.issues.get(1).labels[0].name);
    const others = [2, 3, 4].map((number) => Number(repo.issues.get(number).labels[0].name.slice(5)));
    skip(61);
    github.clearLog();
    const after = await until((reply) => rowOf(reply, FIRST).totals.scope !== before && !reply.loading);
    expect(rowOf(after, FIRST).totals.scope).toBe(others[0] + others[1] + others[2]);
    expect(calls()).toEqual({ graphql: 2, rest: 0 });
  });

  it("of yesterday are never given as today's", async () => {
    const { until, github } = await serveOverview({ options: { maxStaleHours: 48 } });
    const { status, today } = rowOf(await until(), FIRST);
    github.fail({ kind: "status", status: 503 });
    skip(24 * 3600);
    const row = rowOf(await until(({ errors }) => errors.length > 0), FIRST);
    expect([row.status, row.totals, row.stale, row.earlier.status, row.earlier.today]).toEqual([
      undefined,
      undefined,
      true,
      status,
      today,
    ]);
    skip(25 * 3600);
    await until(({ rows }) => rows.length === 0);
    github.heal();
    skip(600);
    expect(rowOf(await until(), FIRST).today > today).toBe(true);
  });

  it("are read for the rows on screen first, then by due date, and for dormant and archived repos last", async () => {
    const due = (days) => new Date(wallClock() + days * DAY_MS).toISOString();
    const recordings = small(14, { milestones: 1 });
    for (const [index, { milestones }] of recordings.entries()) milestones[0].due_on = due(20 - index);
    recordings[13].repo.archived = true;
    recordings[12] = teamRepo(12, wallClock() - 200 * DAY_MS, { milestones: 1, issues: 4 });
    const order = [];
    const spy = (request, root) => {
      if (request.variables.name) order.push(Number(request.variables.name.slice(5)));
      return graphql(request, root);
    };
    const { until, get } = await serveOverview({ recordings, github: { graphql: spy } });
    const { rows } = await until();
    expect(rows.filter(({ dormant, archived }) => dormant || archived).map(({ repo }) => repo)).toEqual([
      repoName(12),
      repoName(13),
    ]);
    const rankOf = (index) => order.indexOf(index);
    // Four are read at once, so neighbours may swap.
    expect([rankOf(11) < 4, rankOf(0) > 7, rankOf(12) > 8, rankOf(13) > 9]).toEqual([true, true, true, true]);

    skip(24 * 3600);
    order.length = 0;
    await get(`${OVERVIEW}?first=${repoName(0).toUpperCase()},acme/none`);
    await until();
    expect(rankOf(0)).toBeLessThan(4);
  });

  it("stop being read once nobody has looked for a quarter of an hour", async () => {
    let reads = 0;
    const slow = (request, root) => {
      if (request.variables.name && ++reads === 1) skip(16 * 60);
      return graphql(request, root);
    };
    const { get, until } = await serveOverview({ recordings: small(12), github: { graphql: slow } });
    await get(OVERVIEW);
    await eventually(() => expect(reads).toBe(4));
    await sleep(300);
    expect(reads).toBe(4);
    expect((await until()).rows.every(({ status }) => status)).toBe(true);
  });

  it("are given for a project's running iteration, without its items' names", async () => {
    const { github, board, addIssue, clock } = await startBoard();
    onTestFinished(github.close);
    const first = addIssue({ Sprint: "Sprint 1", Estimate: 3 }, { title: "A secret" });
    addIssue({ Sprint: "Sprint 1", Estimate: 5 });
    clock.set("2026-03-04T10:00:00Z");
    board.finish(first);
    const options = { repos: [], projects: ["acme/5", "acme/6"] };
    const { until, get } = await serveOverview({ github, recordings: [], options, runtime: { now: clock.now } });
    const overview = await until();
    const [{ id }] = (await get("/api/projects/acme/5/iterations.json")).json;
    expect(overview.rows).toMatchObject([
      {
        repo: "projects/acme/5",
        milestone: { id, number: 1, title: "Sprint 1", due: "2026-03-15" },
        totals: { scope: 8, done: 3 },
      },
    ]);
    expect(overview.errors).toMatchObject([{ name: "projects/acme/6" }]);
    expect(JSON.stringify(overview)).not.toMatch(/secret|acme\/web/);
    addIssue({ Sprint: "Sprint 2", Estimate: 2 });
    clock.set("2026-03-17T10:00:00Z");
    skip(61);
    await until(({ rows }) => rows[0].milestone.title === "Sprint 2" && rows[0].status && rows.length === 1);
  });
});
