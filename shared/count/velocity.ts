import { quantileSorted } from "d3-array";
import { dayFromNumber } from "../calendar/day.js";
import { issueKey } from "../issue-key.js";
import type { Plan } from "../snapshot/types.js";
import type { View } from "../view/view.js";
import type { ReportClock } from "./clock.js";
import { type CountedPlan, countPlan } from "./counted-plan.js";
import type { ReplayRules } from "./replay.js";
import { reviewIssue, sumReviews } from "./review.js";
import type { Span } from "./span.js";
import type { Burndown, PlanName, Range, Velocity } from "./types.js";
import { weigh } from "./weights.js";

const SPRINTS_IN_USUAL = 6;

export const nameOf = ({ number, id, title }: PlanName): PlanName => ({ number, ...(id && { id }), title });

export interface EarlierSprint extends CountedPlan {
  readonly due: number;
  /** At least half its issues have a size, or issues are counted. Else its amounts say nothing of the team. */
  readonly isMeasured: boolean;
}

/** The earlier sprints that have ended by the cut-off, counted as this plan is but on their own dates. */
export function countEarlier(
  plans: readonly Plan[],
  { view, unit }: { view: View; unit: Burndown["unit"] },
  rules: ReplayRules,
  clock: ReportClock,
): EarlierSprint[] {
  const ownDates: View = { ...view, start: null, due: null, asOf: null };
  return plans.flatMap((plan) => {
    const counted = countPlan(plan, ownDates, rules, clock);
    const { kind, start, due, closed } = counted.span;
    const hasEnded = due !== null && due >= start && (due <= clock.today || closed !== null);
    if (kind !== "sprint" || !hasEnded) return [];
    weigh(counted.traces, unit, view.unsized);
    const weighed = counted.traces.filter(({ moments }) => moments.some((each) => each.planned > 0 || each.isCovered));
    return { ...counted, due, isMeasured: weighed.length > 0 && 2 * weighed.length >= counted.traces.length };
  });
}

export function velocityOf(earlier: readonly EarlierSprint[], span: Span): Velocity & { carries: Map<string, number> } {
  const carries = new Map<string, number>();
  const sprints = earlier.map(({ plan: { milestone }, span: { start }, due, traces, times, carryOverUnknown }) => {
    const reviews = traces.map((trace) => reviewIssue(trace, times));
    traces.forEach(({ issue }, index) => {
      const key = issueKey(issue.repo, issue.number);
      if (reviews[index]?.outcome === "carriedOver") carries.set(key, (carries.get(key) ?? 0) + 1);
    });
    const dates = { start: dayFromNumber(start), due: dayFromNumber(due) };
    return {
      ...nameOf(milestone),
      ...dates,
      review: sumReviews(reviews),
      ...(carryOverUnknown && { carryOverUnknown }),
    };
  });
  return { sprints, usual: usualOf(earlier, span), carries };
}

function usualOf(earlier: readonly EarlierSprint[], { zone, calendar, start, due }: Span): Range | null {
  const amounts = earlier
    .filter((sprint) => sprint.isMeasured && calendar.count(sprint.span.start, sprint.due) > 0)
    .slice(-SPRINTS_IN_USUAL)
    .map((sprint) => {
      const dueEnd = zone.startOf(sprint.due + 1) - 1;
      const { done } = sumReviews(sprint.traces.map((trace) => reviewIssue(trace, sprint.times, dueEnd)));
      return due === null ? done : (done * calendar.count(start, due)) / calendar.count(sprint.span.start, sprint.due);
    })
    .sort((a, b) => a - b);
  if (amounts.length === 0) return null;
  const percentile = (share: number): number => Math.round(10 * (quantileSorted(amounts, share) ?? 0)) / 10;
  return { low: percentile(0.15), likely: percentile(0.5), high: percentile(0.85) };
}
