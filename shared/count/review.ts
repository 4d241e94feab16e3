import { inScope, tidy } from "./replay.js";
import type { Span } from "./span.js";
import { isDeletion, lastMoment, type Moment, type Trace } from "./trace.js";
import type { IssueReview, Review } from "./types.js";

/** The instants that a review turns on, in epoch milliseconds. */
export interface ReviewTimes {
  readonly start: number;
  /** The end of the first working day. What is in scope then is committed. */
  readonly planned: number;
  /** Work that leaves from here on is carried over, or stays done. Infinite while no end is in sight. */
  readonly ending: number;
}

export function reviewTimes({ zone, calendar, start, due, closed }: Span, traces: readonly Trace[]): ReviewTimes {
  const hasDue = due !== null && due >= start;
  const lastDay = hasDue ? calendar.lastWorkingDay(start, due) : finishingDay(traces);
  const ending = Math.min(lastDay, closed === null ? Infinity : closed - 1);
  return {
    start: zone.startOf(start),
    planned: zone.startOf(calendar.firstWorkingDay(start, hasDue ? due : start + 7) + 1) - 1,
    ending: Number.isFinite(ending) ? zone.startOf(Math.max(ending, start)) : ending,
  };
}

/** The day on which the last open issue closed or left; infinite while one is open. */
function finishingDay(traces: readonly Trace[]): number {
  let day = -Infinity;
  for (const trace of traces) {
    if (lastMoment(trace).state === "open") return Infinity;
    const lastOpen = trace.moments.findLastIndex(({ state }) => state === "open");
    if (lastOpen >= 0) day = Math.max(day, (trace.moments[lastOpen + 1] as Moment).day);
  }
  return Number.isFinite(day) ? day : Infinity;
}

/** What one issue adds to the review, going by its moments up to `until`. Null if it adds nothing. */
export function reviewIssue({ moments, issue }: Trace, times: ReviewTimes, until = Infinity): IssueReview | null {
  let entry: IssueReview["entry"] | null = null;
  let outcome: IssueReview["outcome"] = "removed";
  let amount = 0;
  let weight = 0;
  for (const { at, state, doneAt, planned } of moments) {
    if (at > until) break;
    if (state === "open" || (state === "done" && (doneAt ?? 0) >= times.start)) {
      outcome = state;
      weight = planned;
    } else if (state === "removed" && at >= times.ending) {
      if (outcome === "open") outcome = isDeletion(issue, at) ? "removed" : "carriedOver";
    } else {
      outcome = "removed";
    }
    // Until planning ends, the plan is whatever is in scope.
    if (at <= times.planned) entry = outcome === "removed" ? null : "committed";
    else if (entry || outcome === "removed") continue;
    else entry = "added";
    amount = weight;
  }
  return entry && { entry, amount, resized: tidy(weight - amount), outcome };
}

export function sumReviews(reviews: readonly (IssueReview | null)[]): Review {
  const total: Review = { committed: 0, added: 0, resized: 0, removed: 0, done: 0, carriedOver: 0, open: 0 };
  for (const review of reviews) {
    if (!review) continue;
    total[review.entry] += review.amount;
    total.resized += review.resized;
    total[review.outcome] += review.amount + review.resized;
  }
  for (const key of Object.keys(total) as (keyof Review)[]) total[key] = tidy(total[key]);
  return total;
}

/** Whether an issue left at the end, and so still belongs to what the plan did or failed to do. */
export function leftAtEnd(trace: Trace, review: IssueReview | null): boolean {
  return !inScope(lastMoment(trace).state) && review !== null && review.outcome !== "removed";
}
