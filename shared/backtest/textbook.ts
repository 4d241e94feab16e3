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
  const trials = Float64Array.from({ length: TRIALS }, () => {
    let taken = 0;
    for (let left = days.at(-1)?.remaining ?? 0; left > 0 && taken < HORIZON_DAYS; taken++)
      left -= pick(random, closes);
    return taken;
  }).sort();
  return chances.map((chance) => trials[Math.ceil(chance * TRIALS) - 1] ?? HORIZON_DAYS);
}
