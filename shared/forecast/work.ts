import type { Count } from "../count/count.js";
import type { CountedPlan } from "../count/counted-plan.js";
import { lastMoment, type Moment } from "../count/trace.js";

/** Fewer closed issues than this say too little about a pace. */
export const ENOUGH_CLOSED = 3;
/** What is left when only parents of finished sub-issues are open: they weigh nothing, but must still be closed. */
const LEAST_LEFT = 0.1;

/**
 * A plan measured in issues of typical size, so that points and issues need only one model. A first size counts from
 * when its issue joined. An issue that weighs nothing still has to be closed, so here it counts as a typical one.
 */
export interface Work {
  /** A typical issue, in the Report's unit. */
  readonly typical: number;
  /** Open now, less what a what-if leaves out. */
  readonly left: number;
  /** How many issues are done. */
  readonly done: number;
  /** How many were finished in the plan, as against joining already done. Counted only up to `ENOUGH_CLOSED`. */
  readonly closes: number;
  /** From the start through the last row. What-ifs play no part in them. */
  readonly days: readonly WorkDay[];
}

export interface WorkDay {
  /** How much working time the day has had: 1, 0 for a day off, or a part for today. */
  time: number;
  /** Less what was reopened. */
  closed: number;
  /** Less what was removed. Carry-over is not in it. */
  joined: number;
}

export function sum<Item>(items: readonly Item[], amount: (item: Item) => number): number {
  return items.reduce((total, item) => total + amount(item), 0);
}

export function measureWork(count: Count): Work {
  const { traces, leftOut, span, snapshot } = count;
  const typical = typicalSize(count);
  const isClose = ({ state, day }: Moment, index: number, moments: readonly Moment[]): boolean =>
    state === "done" && day >= span.start && index > 0 && moments[index - 1]?.state === "open";
  let [open, left, done, closes] = [0, 0, 0, 0];
  for (const trace of traces) {
    const last = lastMoment(trace);
    if (last.state === "done") done++;
    if (closes < ENOUGH_CLOSED && trace.moments.some(isClose)) closes++;
    if (last.state !== "open" || leftOut.has(trace)) continue;
    open++;
    left += effortOf(last, typical);
  }
  // In a combined view, what joined on the day that a later milestone was made is plan, not creep.
  const planningDays = (snapshot.partsCreatedAt ?? []).map((time) => span.zone.dayOf(Date.parse(time)));
  const days = workDays(count, span.last, typical, planningDays);
  return { typical, left: open > 0 ? Math.max(left, LEAST_LEFT) : 0, done, closes, days };
}

const effortOf = ({ planned, isCovered }: Moment, typical: number): number =>
  planned > 0 || isCovered ? planned / typical : 1;

/** The mean size of what the team has finished, or else of what is open. */
function typicalSize(count: Count): number {
  const meanOf = (plans: readonly CountedPlan[], wanted: Moment["state"]): number => {
    let [total, sized] = [0, 0];
    for (const { traces } of plans) {
      for (const trace of traces) {
        const { state, planned } = lastMoment(trace);
        if (state !== wanted || planned === 0) continue;
        total += planned;
        sized++;
      }
    }
    return total / sized;
  };
  return meanOf([count, ...count.earlier], "done") || meanOf([count], "open") || 1;
}

/** What closed and joined on each day from a plan's start through `last`. */
export function workDays(plan: CountedPlan, last: number, typical: number, planningDays: number[] = []): WorkDay[] {
  const { calendar, start, today, todayElapsed, due } = plan.span;
  const days = Array.from({ length: last - start + 1 }, (_, row) => ({
    time: calendar.isWorking(start + row) ? (start + row === today ? todayElapsed : 1) : 0,
    closed: 0,
    joined: 0,
  }));
  // A release that is long overdue sheds work as it goes, and that is part of its flow.
  const ending = plan.span.kind === "sprint" && due !== null ? plan.times.ending : Infinity;
  for (const { moments } of plan.traces) {
    let wasOpen = false;
    let before = 0;
    let credited = false;
    for (const moment of moments) {
      const { state } = moment;
      const day = days[Math.max(moment.day - start, 0)];
      if (!day) break;
      const effort = effortOf(moment, typical);
      const finished = wasOpen && state === "done" && moment.day >= start;
      const closed = finished ? effort : credited && (state === "open" || state === "dropped") ? -before : 0;
      const joined = (state === "open" ? effort : 0) - (wasOpen ? before : 0) + closed;
      day.closed += closed;
      if (joined > 0 && planningDays.includes(moment.day)) (days[0] as WorkDay).joined += joined;
      else if (state !== "removed" || moment.at < ending) day.joined += joined;
      credited = state === "done" && (credited || finished);
      wasOpen = state === "open";
      before = effort;
    }
  }
  return days;
}
