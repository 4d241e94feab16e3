import { type Day, dayNumber } from "../calendar/day.js";
import { HORIZON_DAYS } from "../forecast/odds.js";
import type { Forecast } from "../forecast/types.js";
import { sum } from "../forecast/work.js";
import { buildReport } from "../report/report.js";
import type { Report } from "../report/types.js";
import type { SnapshotData } from "../snapshot/types.js";
import type { View } from "../view/view.js";
import { pinball } from "./pinball.js";
import { textbookDays } from "./textbook.js";

/** A finished milestone as it looked on an earlier day. */
export interface Cut {
  readonly report: Report;
  /** The calendar days that it really had left. */
  readonly daysLeft: number;
}

/** One forecast and what came of it. Lists hold the calendar days to the 50, 85 and 95% dates. */
export interface Trial {
  readonly milestone: number;
  readonly asOf: Day;
  readonly daysLeft: number;
  readonly burnline: readonly number[];
  readonly textbook: readonly number[];
}

export interface Score {
  /** The share of forecasts in which the milestone finished by that date. */
  readonly held: { readonly p50: number; readonly p85: number; readonly p95: number };
  /** The mean pinball loss of the three dates, on log(1 + days). Lower is better. */
  readonly loss: number;
  /** How many forecasts had no 85% date. A missing date counts as the horizon. */
  readonly missing: number;
}

export const SHORTEST_RUN_DAYS = 14;
export const FEWEST_OPEN = 4;
export const FEWEST_DONE = 3;
const CUT_AT = [0.25, 0.5, 0.75, 0.9];
const CHANCES = [0.5, 0.85, 0.95];

/** Winds a closed milestone back to shares of its run. Gives none if it was too short or too small to learn from. */
export function cutMilestone(snapshot: SnapshotData, view: View, shares: readonly number[] = CUT_AT): Cut[] {
  const counting: View = { ...view, unit: "issues", start: null, due: null, asOf: null, without: [] };
  const { days, milestone } = buildReport(snapshot, counting);
  const run = Math.min(days.findLastIndex(({ remaining }) => remaining > 0) + 1, days.length - 1);
  if (milestone.state !== "closed" || run < SHORTEST_RUN_DAYS) return [];
  if (!days.some(({ remaining }) => remaining >= FEWEST_OPEN)) return [];
  return shares.flatMap((share) => {
    const index = Math.floor(run * share);
    const day = days[index];
    if (!day || day.remaining === 0 || day.done < FEWEST_DONE) return [];
    return [{ report: buildReport(snapshot, { ...counting, asOf: day.date }), daysLeft: run - index }];
  });
}

export function daysAhead(today: Day, forecast: Forecast | null): number[] {
  return [forecast?.p50, forecast?.p85, forecast?.p95].map((date) =>
    date ? dayNumber(date) - dayNumber(today) : HORIZON_DAYS,
  );
}

export function trialOf({ report: { milestone, today, days, forecast }, daysLeft }: Cut): Trial {
  const textbook = textbookDays(days, CHANCES);
  return { milestone: milestone.number, asOf: today, daysLeft, burnline: daysAhead(today, forecast), textbook };
}

/** Scores one method on trials, of which there must be some. */
export function score<Method extends "burnline" | "textbook">(
  trials: readonly Pick<Trial, Method | "daysLeft">[],
  method: Method,
): Score {
  const mean = (index: number, measure: (real: number, said: number) => number): number =>
    sum(trials, (trial) => measure(trial.daysLeft, trial[method][index] ?? HORIZON_DAYS)) / trials.length;
  const held = (index: number): number => mean(index, (real, said) => +(real <= said));
  const losses = CHANCES.map((chance, index) =>
    mean(index, (real, said) => pinball(chance, Math.log1p(real) - Math.log1p(said))),
  );
  return {
    held: { p50: held(0), p85: held(1), p95: held(2) },
    loss: sum(losses, (loss) => loss) / losses.length,
    missing: trials.filter((trial) => trial[method][1] === HORIZON_DAYS).length,
  };
}
