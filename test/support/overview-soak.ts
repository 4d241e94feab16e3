import { setTimeout as sleep } from "node:timers/promises";
import { buildReport } from "../../shared/report/report.js";
import { graphql } from "./graphql.js";
import { snapshotsOf } from "./made-up.js";
import { organisation, picker, repoName } from "./organisation.js";
import { startServer } from "./server.js";

const FAULTS = [
  { kind: "html" },
  { kind: "cut-off" },
  { kind: "reset" },
  { kind: "status", status: 502 },
  { kind: "secondary-limit", seconds: 5 },
  { kind: "sso" },
];
const PATHS = ["", "/graphql", "/graphql", "/issues"];
const CHANGES = [
  (repo, issue) => repo.close(issue),
  (repo, issue) => repo.reopen(issue),
  (repo, issue, pick) => repo.move(issue, pick(4) || null),
  (repo, issue, pick) => repo.label(issue, `size ${1 + pick(8)}`),
  (repo, _issue, pick) => repo.addIssue({ milestone: 1 + pick(3), labels: ["size 2"] }),
  (repo, _issue, pick) => repo.renameMilestone(1 + pick(3), `Theme ${"ABCDEFGH"[pick(8)]}${repo.events.length}`),
];

/**
 * Changes repos at random while GitHub's faults come and go, on a clock of its own that passes midnight. A row is wrong
 * if its figures were never true, or if it differs from GitHub and does not say that it is stale.
 */
export async function soakOverview({ repos, rounds, seed = 1, database = "none", onRound = async (_round) => {} }) {
  const pick = picker(seed);
  let skipped = Date.parse("2026-03-11T22:00:00Z") - Date.now();
  const wallClock = () => Date.now() + skipped;
  const recordings = organisation(repos, wallClock(), { issues: 6 });
  const options = { repos: ["acme/*"], database, maxStaleHours: 48 };
  const server = await startServer({ recordings, options, github: { graphql }, runtime: { wallClock } });
  const { github } = server;
  const ask = async () => (await fetch(`${server.url}/api/overview.json`)).json();
  const spell = ({ totals, review }) => JSON.stringify([totals, review]);

  /** For each repo, what its three plans hold now, and all that they have held. */
  const truths = new Map();
  function remember(name: string) {
    const snapshots = snapshotsOf({
      ...github.repo(name).toRecording(),
      recorded_at: new Date(wallClock()).toISOString(),
    });
    const now = [1, 2, 3].map((number) => spell(buildReport(snapshots(number))));
    const ever = truths.get(name)?.ever ?? new Set();
    for (const [index, text] of now.entries()) ever.add(index + text);
    truths.set(name, { now, ever });
  }

  const seen = { current: 0, stale: 0, earlier: 0, wrong: [] };
  function check({ rows }, round: number, isSettled: boolean) {
    const today = new Date(wallClock()).toISOString().slice(0, 10);
    for (const row of rows) {
      const { now, ever } = truths.get(row.repo);
      const index = row.milestone.number - 1;
      const figures = row.earlier ?? row;
      if (!figures.totals) continue;
      const isCurrent = !row.stale && isSettled;
      const isRight = isCurrent ? spell(row) === now[index] : ever.has(index + spell(figures));
      seen[row.earlier ? "earlier" : row.stale ? "stale" : "current"]++;
      if (!isRight || (row.status && row.today !== today)) seen.wrong.push(`round ${round}: ${row.repo} ${index + 1}`);
    }
  }

  try {
    for (let index = 0; index < repos; index++) remember(repoName(index));
    for (let round = 1; round <= rounds; round++) {
      for (let count = 0; count < Math.ceil(repos / 25) + 1; count++) {
        const name = repoName(pick(repos));
        CHANGES[pick(CHANGES.length)](github.repo(name), 1 + pick(18), pick);
        remember(name);
      }
      // A day passes in the middle of the run, after a round without faults.
      const middle = Math.ceil(rounds / 2);
      skipped += round === middle ? 86_400_000 : 360_000;
      const isFaulty = ![1, middle - 1, rounds].includes(round) && pick(4) > 0;
      const fault = { ...FAULTS[pick(FAULTS.length)], path: PATHS[pick(PATHS.length)] };
      if (round === 2) {
        // One outage lasts until rows are marked stale, which the random faults need not bring about.
        const endOutage = github.fail({ kind: "status", status: 502 });
        for (let tries = 0; seen.stale < repos && tries < 200; tries++, skipped += 30_000) {
          check(await ask(), round, false);
          await sleep(20);
        }
        endOutage();
      }
      if (isFaulty) github.fail({ ...fault, after: pick(2), times: fault.seconds ? 1 : 1 + pick(40) });
      let overview = await ask();
      for (const giveUpAt = wallClock() + 2 * 3_600_000; overview.loading; ) {
        if (wallClock() > giveUpAt) throw new Error(`Round ${round} never ends: ${JSON.stringify(overview.errors)}`);
        check(overview, round, false);
        await sleep(10 + repos / 5);
        // Lets back-offs end.
        skipped += 5000;
        overview = await ask();
      }
      check(overview, round, true);
      github.heal();
      github.clearLog();
      await onRound(round);
    }
    const { rows } = await ask();
    return { ...seen, complete: rows.filter(({ status, stale }) => status && !stale).length, logs: server.logs };
  } finally {
    await server.close();
  }
}
