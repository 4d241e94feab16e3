import { addDays, type Day, dayNumber } from "../calendar/day.js";
import { type Count, countSnapshot } from "../count/count.js";
import type { CountedPlan } from "../count/counted-plan.js";
import { Ledger } from "../count/ledger.js";
import type { Range } from "../count/types.js";
import { foldDaysOff } from "../forecast/flow.js";
import { sum } from "../forecast/work.js";
import { buildReport } from "../report/report.js";
import type { Report } from "../report/types.js";
import { MAX_SPRINT_DAYS } from "../snapshot/sprint-signs.js";
import type { SnapshotData } from "../snapshot/types.js";
import type { View } from "../view/view.js";
import { pinball } from "./pinball.js";
import { textbookAmounts } from "./textbook.js";

/** A finished sprint as it looked at the end of an earlier day. */
export interface SprintCut {
  readonly count: Count;
  readonly report: Report;
  /** What was really done on the due day, in the Report's unit. */
  readonly done: number;
}

/** One forecast of what a sprint would finish, and what came of it. */
export interface SprintTrial {
  readonly milestone: number;
  readonly asOf: Day;
  readonly unit: Report["unit"];
  /** At the cut. */
  readonly scope: number;
  readonly done: number;
  /** Null where it gave no answer. */
  readonly burnline: Range | null;
  readonly textbook: Range;
}

export interface SprintScore {
  /** The shares of forecasts in which less than `low` was done, and more than `high`. */
  readonly below: number;
  readonly above: number;
  /** The mean pinball loss of the three amounts, as a share of the scope. Lower is better. */
  readonly loss: number;
}

export const SHORTEST_SPRINT_DAYS = 4;
export const FEWEST_ISSUES = 3;
export const FEWEST_EARLIER = 3;
const CUT_AT = [0, 0.25, 0.5, 0.75];
const PERCENTILES = [0.15, 0.5, 0.85];

/** Winds a closed sprint back to shares of its run. Gives no cut where there was too little to forecast, or to go by. */
export function cutSprint(snapshot: SnapshotData, view: View, shares: readonly number[] = CUT_AT): SprintCut[] {
  const ownDates: View = { ...view, start: null, due: null, asOf: null, without: [] };
  const final = buildReport(snapshot, ownDates);
  const { state, kind, start, due } = final.milestone;
  if (state !== "closed" || kind !== "sprint" || due === null) return [];
  const run = dayNumber(due) - dayNumber(start);
  if (run < SHORTEST_SPRINT_DAYS || run > MAX_SPRINT_DAYS) return [];

  return shares.flatMap((share) => {
    const then: View = { ...ownDates, asOf: addDays(start, Math.floor(run * share)) };
    const report = buildReport(snapshot, then);
    const { totals, velocity, milestone, unit } = report;
    const hasWork = milestone.state === "open" && totals.remaining > 0 && totals.open + totals.closed >= FEWEST_ISSUES;
    if (!hasWork || velocity.sprints.length < FEWEST_EARLIER) return [];
    // A sprint that is sized late can change its unit after the cut.
    const { days } = unit === final.unit ? final : buildReport(snapshot, { ...ownDates, unit });
    const done = days.findLast(({ date }) => date <= due)?.done ?? 0;
    return { count: countSnapshot(snapshot, then, Date.parse(snapshot.fetchedAt)), report, done };
  });
}

export function sprintTrialOf({ count, report, done }: SprintCut): SprintTrial {
  const { milestone, today, unit, totals, byDue } = report;
  const { span, earlier } = count;
  const closes = [...earlier.slice(-FEWEST_EARLIER), count].flatMap(dailyCloses);
  const daysLeft = span.calendar.count(span.today + 1, span.due ?? span.today);
  const [low, likely, high] = textbookAmounts(closes, daysLeft, PERCENTILES).map(
    (amount) => totals.done + Math.min(amount, totals.remaining),
  ) as [number, number, number];
  const textbook = { low, likely, high };
  return { milestone: milestone.number, asOf: today, unit, scope: totals.scope, done, burnline: byDue, textbook };
}

/** What a sprint closed on each of its working days so far. */
function dailyCloses({ span, times, traces }: CountedPlan): number[] {
  const ledger = new Ledger("", { ...span, last: Math.min(span.last, span.due ?? span.last) }, times);
  for (const trace of traces) ledger.record(trace);
  const days = ledger.days().map(({ working, velocity }) => ({ time: +working, closed: velocity, joined: 0 }));
  return foldDaysOff(days).map(({ closed }) => Math.max(closed, 0));
}

/** Scores one method on the trials that Burnline answered, so that both face the same ones. Null if there are none. */
export function scoreSprints(trials: readonly SprintTrial[], method: "burnline" | "textbook"): SprintScore | null {
  const answered = trials.filter(({ burnline }) => burnline);
  if (answered.length === 0) return null;
  const mean = (measure: (said: Range, trial: SprintTrial) => number): number =>
    sum(answered, (trial) => measure(trial[method] as Range, trial)) / answered.length;
  return {
    below: mean(({ low }, { done }) => +(done < low)),
    above: mean(({ high }, { done }) => +(done > high)),
    loss: mean(
      ({ low, likely, high }, { done, scope }) =>
        (pinball(0.15, done - low) + pinball(0.5, done - likely) + pinball(0.85, done - high)) / 3 / scope,
    ),
  };
}
