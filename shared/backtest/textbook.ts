import { HORIZON_DAYS } from "../forecast/odds.js";
import { pick, seededRandom } from "../forecast/random.js";
import type { BurndownDay } from "../report/types.js";

const DAYS_SAMPLED = 84;
const TRIALS = 1000;

/**
 * The usual Monte Carlo forecast, kept as a yardstick: draw past days' closes at random until a fixed backlog is gone.
 * Gives the calendar days that each chance needs, up to the horizon.
 */
export function textbookDays(days: readonly BurndownDay[], chances: readonly number[]): number[] {
  const random = seededRandom(days.length);
  const closes = days.slice(-DAYS_SAMPLED).map(({ velocity }) => Math.max(velocity, 0));
  return percentilesOf(chances, () => {
    let taken = 0;
    for (let left = days.at(-1)?.remaining ?? 0; left > 0 && taken < HORIZON_DAYS; taken++)
      left -= pick(random, closes);
    return taken;
  });
}

/** The same for a sprint: draw one past day's closes for each working day left, and give percentiles of their sum. */
export function textbookAmounts(closes: readonly number[], daysLeft: number, percentiles: readonly number[]): number[] {
  const random = seededRandom(closes.length);
  return percentilesOf(percentiles, () => {
    let amount = 0;
    for (let day = 0; day < daysLeft; day++) amount += pick(random, closes);
    return amount;
  });
}

function percentilesOf(percentiles: readonly number[], trial: () => number): number[] {
  const trials = Float64Array.from({ length: TRIALS }, trial).sort();
  return percentiles.map((percentile) => trials[Math.ceil(percentile * TRIALS) - 1] as number);
}
