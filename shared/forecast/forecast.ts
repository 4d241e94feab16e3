import { type Day, dayFromNumber } from "../calendar/day.js";
import { tidy } from "../count/replay.js";
import type { Span } from "../count/span.js";
import type { Burndown, Range } from "../count/types.js";
import { bisect, HORIZON_DAYS, type Odds } from "./odds.js";
import type { Outlook } from "./types.js";
import type { Work } from "./work.js";

export type Prediction = Pick<Outlook, "forecast" | "forecastNote" | "cut" | "byDue">;

type Chance = (share: number) => number;

const LIKELY = 0.85;

const BEYOND_HORIZON = { code: "beyond_horizon", message: "A date that is missing is more than five years away." };

/** Reads dates and amounts off the odds. Nothing is drawn at random: the same inputs give the same figures. */
export function predict(odds: Odds, totals: Burndown["totals"], work: Work, { today, due, kind }: Span): Prediction {
  const { chanceBy, note } = odds;
  if (!chanceBy) return { forecast: null, forecastNote: note, cut: null, byDue: null };

  const dateFor = (chance: number): Day | null => {
    const ahead = firstWhere(HORIZON_DAYS + 1, (day) => chanceBy(day, 1) >= chance);
    return ahead <= HORIZON_DAYS ? dayFromNumber(today + ahead) : null;
  };
  const inTime: Chance | null = due === null || due < today ? null : (share) => chanceBy(due - today, share);
  // Rounded down, so that it reaches 0.85 exactly when the 85% date is in time. Nothing is certain.
  const onTime = due === null ? null : Math.min(Math.floor((inTime?.(1) ?? 0) * 100), 99) / 100;
  const forecast = { p50: dateFor(0.5), p85: dateFor(LIKELY), p95: dateFor(0.95), onTime };

  const hasTime = inTime !== null && inTime(1e-6) > 0;
  const caveat = !forecast.p95 && note?.code !== "not_converging" ? BEYOND_HORIZON : note;
  return {
    forecast,
    forecastNote: caveat && { ...caveat },
    cut: (onTime ?? 0) >= LIKELY ? 0 : hasTime && odds.canCut ? leastCut(totals.remaining, work, inTime) : null,
    byDue: inTime && kind === "sprint" ? doneByDue(odds, totals, inTime) : null,
  };
}

/** The fewest whole points or issues to take out so that the work then left is likely to be in time. */
function leastCut(remaining: number, { left, typical }: Work, inTime: Chance): number | null {
  const isEnough = (amount: number): boolean => {
    const share = 1 - Math.min(amount, remaining) / typical / left;
    return share < 1e-9 || inTime(share) >= LIKELY;
  };
  return isEnough(remaining) ? Math.min(firstWhere(Math.ceil(remaining), isEnough), remaining) : null;
}

/** A percentile reaches the whole scope exactly when the odds say that all of it is done that often. */
function doneByDue({ shareByDue }: Odds, { done, remaining }: Burndown["totals"], inTime: Chance): Range {
  const amountAt = (percentile: number, odds: number): number => {
    const share = shareByDue?.(percentile) ?? bisect(0, 1, (part) => inTime(part) < odds);
    const more = Math.round(share * remaining);
    const finishes = inTime(1) >= odds;
    const isBeyond = share * remaining >= remaining + 0.5;
    return tidy(
      done + (finishes ? (isBeyond ? more : remaining) : Math.min(more, Math.max(Math.ceil(remaining) - 1, 0))),
    );
  };
  return { low: amountAt(0.15, LIKELY), likely: amountAt(0.5, 0.5), high: amountAt(LIKELY, 0.15) };
}

/** The first whole number below `end` that passes a test which, once passed, stays passed; else `end`. */
function firstWhere(end: number, passes: (value: number) => boolean): number {
  let [low, high] = [0, end];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
