// The overview of 500 repos through changes and faults: `npm run bench organisation-soak [rounds] [seed]`.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { soakOverview } from "../support/overview-soak.js";

const [rounds = 16, seed = 1] = process.argv.slice(2).map(Number);
const MAX_GROWTH = 1.1;
setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");
const folder = mkdtempSync(join(tmpdir(), "burnline-soak-"));
const heaps: number[] = [];

async function onRound(round: number) {
  if (round % Math.ceil(rounds / 4) !== 0 && round !== rounds) return;
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  heaps.push((heapUsed + arrayBuffers) / 2 ** 20);
  console.log(`After round ${round}: heap ${heaps.at(-1).toFixed(1)} MB, with the fake GitHub's`);
}

try {
  const database = join(folder, "history.db");
  const { current, stale, earlier, wrong, complete } = await soakOverview({
    repos: 500,
    rounds,
    seed,
    database,
    onRound,
  });
  const growth = heaps.at(-1) / heaps[1];
  console.log(`Rows checked: ${current} current, ${stale} stale, ${earlier} of an earlier day`);
  console.log(`Wrong rows: ${wrong.length}, target 0. ${wrong.slice(0, 5).join("; ")}`);
  console.log(`Rows that are current at the end: ${complete}, target 1500`);
  console.log(`Heap at the end, as a share of that half way: ${growth.toFixed(2)}, target at most ${MAX_GROWTH}`);
  if (wrong.length > 0 || complete !== 1500 || growth > MAX_GROWTH) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true, force: true });
}
