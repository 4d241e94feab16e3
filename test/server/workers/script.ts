// A worker's script that does as it is told.
import { threadId } from "node:worker_threads";
import { withOutcome } from "../../../server/workers/outcome.js";
import { BurnlineError } from "../../../shared/errors.js";

export default withOutcome(async (order) => {
  if (order === "refuse") throw new BurnlineError("no_way", "No.", { status: 422, temporary: true, retryAt: 7 });
  if (order === "throw") throw new TypeError("A bug.");
  if (order === "exit") process.exit(3);
  if (order === "spin") /^(a+)+$/.test(`${"a".repeat(60)}!`);
  for (const kept = []; order === "grow"; ) kept.push(Array(100_000).fill(0.5));
  return threadId;
});
