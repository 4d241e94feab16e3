// A restart from the database, at the history benchmark's size and at ten times it, with a GitHub that takes 300 to
// 800 ms a call. `quick` leaves out the release, which has to read everything again and takes minutes.
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { startFakeGitHub } from "../../server/fake/github.js";
import { graphql } from "../support/graphql.js";
import { hasPostgres, startPostgres } from "../support/postgres.js";
import { releasedBuild } from "../support/released.js";
import { busyRepo, seeded } from "./busy-repo.js";
import { median } from "./median.js";
import { startChild } from "./server/child.js";

const ROUNDS = 3;
const folder = mkdtempSync(join(tmpdir(), "burnline-bench-"));
const postgres = hasPostgres ? await startPostgres() : undefined;
const round = (value: number) => Number(value.toFixed(2));

/** Waits until GitHub has had no call for a second. Reports drawn meanwhile would add to the CPU time of reading. */
async function quiet({ totals }) {
  for (let seen = -1; seen !== totals.requests; await sleep(1000)) seen = totals.requests;
}

async function reportOnce(github, url: string, isReady: (report) => boolean) {
  for (; ; await quiet(github)) {
    const reply = await fetch(`${url}/api/acme/app/1/report.json`);
    if (!reply.ok) throw new Error(await reply.text());
    const report = await reply.json();
    if (isReady(report)) return report;
  }
}

/** Starts a server and times its first complete chart. The other figures are taken once it has polled too. */
async function start(github, database?: string, build?: string) {
  github.clearLog();
  const options = { repos: ["acme/app"], token: "made-up", access: "open", apiUrl: github.url, database };
  const server = await startChild("standalone", options, build);
  const [idle, cpuBefore, askedAt] = [await server.memory(), await server.cpu(), performance.now()];
  const { days } = await reportOnce(github, server.url, ({ history }) => history.complete && !history.loading);
  const seconds = (performance.now() - askedAt) / 1000;
  await reportOnce(github, server.url, ({ stale }) => !stale);
  await sleep(300);
  const cpu = ((await server.cpu()) - cpuBefore) / 1e6;
  const heap = (await server.memory()).heap - idle.heap;
  await server.close();
  return { days, seconds, cpu, heap, charged: github.totals.charged };
}

async function bytesOf(database: string) {
  if (!database.startsWith("postgres:")) return statSync(database).size;
  const sizes = "select sum(pg_total_relation_size(relid)) as bytes from pg_stat_user_tables";
  return Number((await postgres.query(sizes, database))[0].bytes);
}

const rows = {};
try {
  for (const scale of [1, 10]) {
    const github = await startFakeGitHub([busyRepo(scale)], { graphql });
    const random = seeded(7);
    const slowDown = () => github.fail({ kind: "delay", ms: () => 300 + 500 * random() });
    const databases = { SQLite: join(folder, `${scale}.db`), ...(postgres && { PostgreSQL: await postgres.create() }) };
    for (const [engine, database] of Object.entries(databases)) {
      const first = await start(github, database);
      slowDown();
      const restarts = [];
      while (restarts.length < ROUNDS) restarts.push(await start(github, database));
      github.heal();
      if (restarts.some(({ days }) => !isDeepStrictEqual(days, first.days))) throw new Error("The days have changed.");
      const usual = (figure: string) => round(median(restarts.map((each) => each[figure])));
      rows[`${engine}, ${300 * scale}`] = {
        "first read, CPU s": round(first.cpu),
        "restart, s": usual("seconds"),
        "restart, CPU s": usual("cpu"),
        charged: Math.max(...restarts.map(({ charged }) => charged)),
        "added heap, MB": usual("heap"),
        "stored, MB": round((await bytesOf(database)) / 2 ** 20),
      };
    }
    const released = scale === 1 && !process.argv.includes("quick") && releasedBuild();
    if (released) {
      slowDown();
      const { seconds, cpu, charged } = await start(github, undefined, released);
      rows["4a97a52, 300"] = { "restart, s": round(seconds), "restart, CPU s": round(cpu), charged };
    }
    await github.close();
  }
} finally {
  await postgres?.close();
  rmSync(folder, { recursive: true, force: true });
}

console.table(rows);
for (const engine of postgres ? ["SQLite", "PostgreSQL"] : ["SQLite"]) {
  const [small, large] = [rows[`${engine}, 300`], rows[`${engine}, 3000`]];
  const figures = Object.keys(small).filter((name) => name !== "charged");
  console.log(
    `${engine} at ten times the issues: ${figures.map((name) => `${name} x${(large[name] / small[name]).toFixed(1)}`).join("; ")}`,
  );
}
