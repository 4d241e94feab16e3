import { describe, expect, it, onTestFinished } from "vitest";
import { startFakeGitHub } from "../../../server/fake/github.js";
import { graphql } from "../../support/graphql.js";
import { repoName } from "../../support/organisation.js";
import { hasPostgres } from "../../support/postgres.js";
import { freePort, redisPath, startRedis } from "../../support/redis.js";
import { TOKEN } from "../../support/server.js";
import { runCommand } from "../cli/support.js";
import { scratchFolder } from "../config/support.js";
import { newFile, onBothEngines, open, postgres } from "../database/support.js";
import { eventually, gauge, skip, wallClock } from "../support.js";
import { FIRST, namesOf, OVERVIEW, rowOf, serveOverview, small } from "./support.js";

const { folder } = scratchFolder();

/** A GitHub, and a way to start one server after another on the same database. */
async function stored(database: string, repos = 3, settings = {}) {
  const github = await startFakeGitHub(small(repos), { graphql, now: wallClock, wallClock, ...settings });
  onTestFinished(github.close);
  const start = (options = {}) => serveOverview({ github, recordings: [], options: { database, ...options } });
  const first = await start();
  const overview = await first.until();
  const { query } = await open(database);
  const names = async () =>
    (await query("select distinct name from burnline_overview where name like '%/%' order by name")).map(
      ({ name }) => name,
    );
  return { github, start, first, overview, names, query };
}

onBothEngines((create) => {
  it("gives all rows with their figures in the first answer after a restart, and reads none again", async () => {
    const { github, start, first, overview } = await stored(await create());
    await first.close();
    skip(1);
    github.clearLog();
    const { get, until, calls } = await start();
    const byName = ({ rows }) => rows.toSorted((a, b) => a.repo.localeCompare(b.repo));
    expect(byName((await get(OVERVIEW)).json)).toEqual(byName(overview));
    await until();
    expect(calls()).toEqual({ graphql: 1, rest: 0 });
  });
});

describe("stored rows", () => {
  it.each([
    ["another token, no row", { token: "ghp_another" }, 0],
    ["other view keys, no figures", { unit: "issues" }, 6],
  ])("give %s", async (_, options, count) => {
    const { github, start, first } = await stored(newFile());
    await first.close();
    github.fail({ kind: "hang" });
    const { rows } = (await (await start(options)).get(OVERVIEW)).json;
    expect(rows.map(({ status, earlier }) => status ?? earlier)).toEqual(Array(count).fill(undefined));
  });

  it("of a repo that left the allowlist are erased, with GitHub down too", async () => {
    const { github, start, first, names } = await stored(newFile());
    await first.close();
    github.fail({ kind: "hang" });
    expect(namesOf((await (await start({ repos: [FIRST] })).get(OVERVIEW)).json)).toEqual([FIRST]);
    await eventually(async () => expect(await names()).toEqual([FIRST]));
  });

  it("of a repo are erased once anyone finds that access is gone", async () => {
    const { github, first, query } = await stored(newFile());
    github.accounts.grant(TOKEN, { repos: [repoName(1), repoName(2)] });
    expect((await first.get(`/api/${FIRST}/1/report.json`)).status).toBe(404);
    expect(namesOf((await first.get(OVERVIEW)).json)).toEqual([repoName(1), repoName(2)]);
    const text = async () => JSON.stringify(await query(`select data from burnline_overview where name = '${FIRST}'`));
    await eventually(async () => expect(await text()).not.toMatch(/Sprint 14|totals/));
  });

  it("are erased by forget, and a running server drops its copy", async () => {
    const database = newFile();
    const { github, first, names } = await stored(database);
    const env = { BURNLINE_DATABASE: database, GITHUB_API_URL: github.url };
    expect(await runCommand(["forget", FIRST], { cwd: folder, env })).toMatchObject({ status: 0 });
    expect(await names()).toEqual([repoName(1), repoName(2)]);
    github.fail({ kind: "hang" });
    skip(61);
    await first.until((reply) => !rowOf(reply, FIRST));
  });

  it("that are damaged are read again", async () => {
    const { start, first, query } = await stored(newFile());
    await first.close();
    await query(`update burnline_overview set data = '{"format":1,' where name = '${FIRST}'`);
    skip(1);
    expect((await (await start()).until()).rows.filter(({ status }) => status)).toHaveLength(6);
  });

  it("are all that stays in memory of a repo whose history the database holds", async () => {
    const { first, query } = await stored(newFile(), 3, { graphql: undefined });
    expect(await query("select id from burnline_histories")).toHaveLength(3);
    expect(gauge(await first.get("/metrics"), 'cache_bytes{part="repos"}')).toBe(0);
  });
});

describe("two replicas", () => {
  async function readTogether(options) {
    const a = await serveOverview({ recordings: small(20), options });
    const b = await serveOverview({ github: a.github, recordings: [], options });
    a.github.fail({ kind: "delay", ms: 20 });
    const both = await Promise.all([a.until(), b.until()]);
    expect(both.map(({ rows }) => rows.filter(({ status }) => status).length)).toEqual([40, 40]);
    expect(a.calls()).toEqual({ graphql: 21, rest: 0 });

    a.github.repo(FIRST).closeMilestone(1);
    skip(120);
    for (const replica of [a, b]) await replica.until((reply) => reply.rows.length === 39 && !reply.loading);
    expect(a.calls().graphql).toBe(22);
  }

  it.skipIf(!hasPostgres)("on PostgreSQL cost GitHub what one does", async () => {
    await readTogether({ database: await (await postgres()).create() });
  });

  it.skipIf(!redisPath)("on Redis cost GitHub what one does", async () => {
    const port = await freePort();
    await startRedis(port);
    await readTogether({ redisUrl: `redis://127.0.0.1:${port}` });
  });
});
