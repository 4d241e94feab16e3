// The overview of an organisation: `npm run bench organisation`. With `growth`, 500 repos beside 5,000.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startFakeGitHub } from "../../server/fake/github.js";
import { githubSchema, graphql } from "../support/graphql.js";
import { organisation, picker } from "../support/organisation.js";
import { startChild } from "./server/child.js";

const QUOTA = { limit: 5000 };
const folder = mkdtempSync(join(tmpdir(), "burnline-bench-"));
let databases = 0;
githubSchema();

function show(what: string, figure: string, target?: string, isMet = true) {
  console.log(`${what.padEnd(62)}${figure.padEnd(22)}${target ? `target ${target}${isMet ? "" : "  MISSED"}` : ""}`);
  if (!isMet) process.exitCode = 1;
}
const showTime = (what: string, seconds: number, target: number) =>
  show(what, `${seconds.toFixed(2)} s`, `${target} s`, seconds <= target);

function stopwatch() {
  const startedAt = performance.now();
  return () => (performance.now() - startedAt) / 1000;
}

/** A fake GitHub with this many repos, and a way to start servers on one database. */
async function setUp(recordings, quota?) {
  const github = await startFakeGitHub(recordings, { graphql, quota });
  const database = join(folder, `${databases++}.db`);
  const options = { repos: "acme/*", apiUrl: github.url, token: "made-up", database };
  const headers = { authorization: "Bearer made-up" };
  return {
    github,
    async start() {
      const server = await startChild("standalone", options);
      const overview = async () => (await fetch(`${server.url}/api/overview.json`)).json();
      async function until(isDone, waitMs = 250) {
        for (; ; await sleep(waitMs)) {
          const reply = await overview();
          if (isDone(reply)) return reply;
        }
      }
      return { ...server, overview, until };
    },
    /** The larger share that is used of the two quotas. */
    async quotaUsed() {
      const query = { method: "POST", headers, body: JSON.stringify({ query: "{ viewer { login } }" }) };
      const replies = [
        await fetch(`${github.url}/graphql`, query),
        await fetch(`${github.url}/rate_limit`, { headers }),
      ];
      return Math.max(...replies.map((reply) => Number(reply.headers.get("x-ratelimit-used")))) / QUOTA.limit;
    },
  };
}

const withFigures = ({ rows }) => rows.filter(({ status }) => status).length;
const showQuota = (what: string, share: number) => show(what, `${(100 * share).toFixed(0)}%`, "50%", share <= 0.5);

/** As the page orders them. */
const firstRows = ({ rows }, count: number) =>
  rows
    .toSorted(
      (a, b) =>
        a.milestone.due.localeCompare(b.milestone.due) ||
        a.milestone.number - b.milestone.number ||
        a.repo.localeCompare(b.repo),
    )
    .slice(0, count);

async function firstDay() {
  console.log("500 repos, each with 3 open milestones of 25 issues. GitHub takes 300 to 800 ms a call.");
  const { github, start, quotaUsed } = await setUp(organisation(500, Date.now()), QUOTA);
  const pick = picker(1);
  const endDelay = github.fail({ kind: "delay", ms: () => 300 + pick(500) });
  let server = await start();
  try {
    const elapsed = stopwatch();
    await server.overview();
    show("First answer, from cold", `${elapsed().toFixed(2)} s`);
    const listed = await server.until(({ rows }) => rows.length === 1500);
    showTime("All listed", elapsed(), 10);

    const image = (async () => {
      await sleep(1000);
      const waited = stopwatch();
      const { repo } = firstRows(listed, 500).at(-1);
      const reply = await fetch(`${server.url}/api/${repo}/1/chart.svg`);
      const svg = await reply.text();
      const gave = !reply.ok ? `status ${reply.status}` : svg.includes("<path") ? "a chart" : "a notice";
      return { seconds: waited(), gave };
    })();
    await server.until((reply) => firstRows(reply, 40).every(({ status }) => status));
    const repos = new Set(firstRows(listed, 40).map(({ repo }) => repo)).size;
    showTime(`The first 40 rows, in ${repos} repos, have figures`, elapsed(), 40);
    const { seconds, gave } = await image;
    show(
      "A cold image, asked for meanwhile",
      `${seconds.toFixed(2)} s, ${gave}`,
      "3 s",
      seconds <= 3 && !gave.startsWith("status"),
    );

    console.log("The rest is read from a GitHub without delay.");
    endDelay();
    const whole = await server.until(({ loading }) => !loading, 1000);
    show("Rows with figures", String(withFigures(whole)), "1500", withFigures(whole) === 1500);
    show("Calls to GitHub", String(github.totals.requests));
    showQuota("Hourly quota used", await quotaUsed());
    const { heap, peak } = await server.memory();
    show("Heap; peak resident", `${heap.toFixed(0)} MB; ${peak.toFixed(0)} MB`);

    await server.close();
    github.fail({ kind: "delay", ms: () => 300 + pick(500) });
    server = await start();
    const sinceRestart = stopwatch();
    const again = await server.until((reply) => withFigures(reply) === withFigures(whole), 50);
    showTime(`After a restart, ${withFigures(again)} rows with figures`, sinceRestart(), 1);
  } finally {
    server.stop();
    await github.close();
  }
}

/** Reads until nothing more comes, for the hour or for good. */
async function readAll(repos: number, quota?) {
  const { github, start, quotaUsed } = await setUp(organisation(repos, Date.now(), { issues: 5 }), quota);
  const server = await start();
  try {
    const [before, cpuBefore, elapsed] = [await server.memory(), await server.cpu(), stopwatch()];
    await server.until(({ listing }) => !listing, repos / 10);
    const listing = elapsed();
    const isPaused = ({ errors }) => errors.some(({ code }) => code === "bulk_paused");
    const reply = await server.until((each) => !each.loading || isPaused(each), repos);
    const [seconds, cpu] = [elapsed(), ((await server.cpu()) - cpuBefore) / 1e6];
    const { heap, peak } = await server.memory();
    return { reply, listing, seconds, cpu, heap: heap - before.heap, peak, used: await quotaUsed() };
  } finally {
    server.stop();
    await github.close();
  }
}

async function growth() {
  console.log("Each repo has 3 open milestones of 5 issues. GitHub has no delay, and at first no quota.");
  const [few, many] = [await readAll(500), await readAll(5000)];
  for (const [figure, what, unit] of [
    ["listing", "Time to list all", "s"],
    ["cpu", "The server's CPU time", "s"],
    ["heap", "Heap gained", "MB"],
    ["peak", "Peak resident", "MB"],
  ]) {
    const ratio = many[figure] / few[figure];
    const figures = `${few[figure].toFixed(1)} and ${many[figure].toFixed(1)} ${unit}`;
    show(`${what}, 500 and 5,000 repos: ${figures}`, `x ${ratio.toFixed(1)}`, "x 10", ratio <= 10);
  }
  // 500 repos fit into one minute of GitHub's limit on calls, and 5,000 do not, so this ratio has no target.
  show(
    "Time to read all, within GitHub's 2,000 calls a minute",
    `${few.seconds.toFixed(0)} and ${many.seconds.toFixed(0)} s`,
  );
  const limited = await readAll(5000, QUOTA);
  show(
    "With a quota: rows listed; with figures in the first hour",
    `${limited.reply.rows.length}; ${withFigures(limited.reply)}`,
  );
  showQuota("Hourly quota used", limited.used);
}

try {
  await (process.argv[2] === "growth" ? growth() : firstDay());
} finally {
  rmSync(folder, { recursive: true, force: true });
}
