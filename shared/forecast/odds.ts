import type { Span } from "../count/span.js";
import type { Warning } from "../snapshot/types.js";

export const HORIZON_DAYS = 1825;

/** What a model makes of a plan's open work. Dates, `onTime`, `cut` and `byDue` are all read off this, so they agree. */
export interface Odds {
  /** The chance that `share` of the open work is done by the end of the day `ahead` days from today. Null for a refusal. */
  readonly chanceBy: ((ahead: number, share: number) => number) | null;
  /** Why it refuses, or what the odds lean on. */
  readonly note: Warning | null;
  /** The odds answer to the amount of work, so it makes sense to ask what a cut would do. */
  readonly canCut: boolean;
  /** A percentile of the work done from now to the due day, as a share of the open work. Work that joins can take it over 1. */
  readonly shareByDue?: (percentile: number) => number;
}

export const refuse = (code: string, message: string): Odds => ({
  chanceBy: null,
  note: { code, message },
  canCut: false,
});

/** The working days from now, or from the start if that is later, to the end of today, of tomorrow, and so on. */
export function workingTimeAhead({ calendar, start, today, todayElapsed }: Span): (ahead: number) => number {
  const timeOn = (day: number): number => +(day >= start && calendar.isWorking(day));
  const times = [timeOn(today) * (1 - todayElapsed)];
  return (ahead) => {
    const last = Math.min(ahead, HORIZON_DAYS);
    for (let day = times.length; day <= last; day++) times.push((times[day - 1] ?? 0) + timeOn(today + day));
    return times[last] ?? 0;
  };
}

/** The standard normal distribution, by Page's approximation, which is good to 0.0002. */
export function normalBelow(z: number): number {
  return 1 / (1 + Math.exp(-1.5976 * z - 0.070566 * z ** 3));
}

/** Where between `low` and `high` a test turns true, given that it stays true from there on. */
export function bisect(low: number, high: number, passes: (value: number) => boolean): number {
  let [from, to] = [low, high];
  for (let round = 0; round < 30; round++) {
    const middle = (from + to) / 2;
    if (passes(middle)) to = middle;
    else from = middle;
  }
  return to;
}
