// Reads and polls boards of 500 and 5,000 items. Times are CPU time outside the fake GitHub, beside what JSON.parse
// takes for the same replies. Ten times the items should take about ten times as much, and no more.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { sprintsFrom } from "../../server/fake/board.js";
import { startFakeGitHub } from "../../server/fake/github.js";
import { ProjectTracker } from "../../shared/project/tracker.js";
import { graphql } from "../support/graphql.js";
import { emptyRecording } from "../support/made-up.js";
import { median } from "./median.js";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

const SPRINTS = 10;
const DAY = 86_400_000;
const START = Date.UTC(2026, 0, 5, 9);
const RUNS = 5;
const MAX_GROWTH = 15;

const cpuMs = () => Object.values(process.cpuUsage()).reduce((a, b) => a + b) / 1000;
function heapMb() {
  collectGarbage();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

async function measure(size: number) {
  let time = START;
  const now = () => time;
  const github = await startFakeGitHub([emptyRecording("acme/app")], { now, graphql });
  const board = github.addBoard({ owner: "acme" });
  board.addIterationField("Sprint", sprintsFrom("2026-01-05", SPRINTS));
  board.addField("Estimate");
  board.addSelectField("Status", ["Todo", "In progress", "Done"]);
  let last = "";
  for (let index = 0; index < size; index++) {
    const sprint = Math.floor((index * SPRINTS) / size);
    time = START + sprint * 14 * DAY;
    const issue = github
      .repo()
      .addIssue({ title: `Issue ${index}`, labels: ["bug"], assignees: [`user-${index % 20}`] });
    last = board.add(github.repo(), issue, {
      Sprint: `Sprint ${sprint + 1}`,
      Estimate: 1 + (index % 8),
      Status: "Todo",
    });
    time += 3 * DAY;
    if (sprint < SPRINTS - 1) board.finish(last);
  }

  /** Runs a step against the fake once, and then times it against the same replies. */
  async function step(state: unknown, run: (tracker: ProjectTracker) => Promise<unknown>) {
    const replies: string[] = [];
    const trackerWith = (reply) => {
      const fetch = async (url, init) => ({ status: 200, headers: new Headers(), text: () => reply(url, init) });
      return new ProjectTracker({
        project: "projects/acme/1",
        apiUrl: github.url,
        token: "made-up",
        fetch,
        now,
        state,
      });
    };
    github.clearLog();
    const live = trackerWith(async (url, init) => replies[replies.push(await (await fetch(url, init)).text()) - 1]);
    await run(live);
    const [times, parsing, heaps] = [[], [], []];
    for (let count = 0; count < RUNS; count++) {
      let position = 0;
      const heapBefore = heapMb();
      const tracker = trackerWith(async () => replies[position++]);
      const startedAt = cpuMs();
      await run(tracker);
      const endedAt = cpuMs();
      for (const reply of replies) JSON.parse(reply);
      parsing.push(cpuMs() - endedAt);
      times.push(endedAt - startedAt);
      heaps.push(heapMb() - heapBefore);
      if (tracker.state.items.length !== size) throw new Error("The record lacks items.");
      kept.push(tracker);
    }
    return {
      state: live.state,
      ms: median(times),
      parseMs: median(parsing),
      mb: median(heaps),
      points: github.totals.points,
    };
  }
  const kept = [];
  const pollAndChart = async (tracker) => {
    await tracker.poll();
    tracker.snapshot("current");
  };

  const first = await step(undefined, pollAndChart);
  time += 60_000;
  const quiet = await step(first.state, (tracker) => tracker.poll());
  time += 60_000;
  board.set(last, { Estimate: 13 });
  const edited = await step(quiet.state, pollAndChart);
  await github.close();
  return { "first look": first, "quiet poll": quiet, "poll after an edit": edited };
}

// The first run only warms the compiler up.
await measure(500);
const [small, large] = [await measure(500), await measure(5000)];
const round = (value) => Number(value.toFixed(1));
const rows = Object.keys(small).map((name) => [
  name,
  {
    "500: ms": round(small[name].ms),
    "5,000: ms": round(large[name].ms),
    growth: round(large[name].ms / small[name].ms),
    "5,000: times JSON.parse": round(large[name].ms / large[name].parseMs),
    "500: points": small[name].points,
    "5,000: points": large[name].points,
  },
]);
console.table(Object.fromEntries(rows));
const [fewMb, manyMb] = [small, large].map((run) => run["first look"].mb);
console.log(
  `Heap kept: ${round(fewMb)} MB for 500 items, ${round(manyMb)} MB for 5,000; growth ${round(manyMb / fewMb)}.`,
);
console.log(`Targets: growth at most ${MAX_GROWTH} for ten times the items, and 1 point for a quiet poll.`);
