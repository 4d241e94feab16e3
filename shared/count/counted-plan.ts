import type { Plan, SnapshotData } from "../snapshot/types.js";
import { NOBODY, type View } from "../view/view.js";
import type { ReportClock } from "./clock.js";
import type { ReplayRules } from "./replay.js";
import { type ReviewTimes, reviewTimes } from "./review.js";
import { type Span, spanOf } from "./span.js";
import { findStart, type Start } from "./start.js";
import { lastMoment, type Trace, traceIssues } from "./trace.js";

/** A plan replayed up to the cut-off, with its dates settled and the view's filters applied. */
export interface CountedPlan {
  readonly plan: Plan;
  readonly span: Span;
  readonly times: ReviewTimes;
  /** The issues, and the pull requests if those count, whether or not they match the filters. */
  readonly unfiltered: readonly Trace[];
  /** Those of them that match. */
  readonly traces: readonly Trace[];
  /** Pull requests that match, where those do not count. */
  readonly pullRequestsLeftOut: readonly Trace[];
  /** Its unfinished work may have been moved on before anything recorded that. */
  readonly carryOverUnknown: boolean;
}

export function countPlan(plan: Plan | SnapshotData, view: View, rules: ReplayRules, clock: ReportClock): CountedPlan {
  const all = traceIssues(plan.issues, rules, clock);
  const span = spanOf(plan.milestone, startOf(plan, all, clock), view, clock);
  const counts = ({ issue }: Trace): boolean => view.pullRequests || !issue.pullRequest;
  const unfiltered = all.filter(counts);
  // Nobody closes an iteration, so its closing says nothing of when its work was moved on.
  const times = reviewTimes(plan.milestone.id ? { ...span, closed: null } : span, unfiltered);
  const matching = view.assignee === null && view.label === null ? all : all.filter(filterFor(view, times));
  return {
    plan,
    span,
    times,
    unfiltered,
    traces: matching === all ? unfiltered : matching.filter(counts),
    pullRequestsLeftOut: unfiltered.length < all.length ? matching.filter((trace) => !counts(trace)) : [],
    carryOverUnknown: endedBefore(rules.recordedFrom, span, times, all),
  };
}

/** On a sprint's last day, open work is taken as a sign that nothing has been moved yet. */
function endedBefore(instant: number, { zone, due }: Span, { ending }: ReviewTimes, all: readonly Trace[]): boolean {
  const wasOpen = ({ moments }: Trace): boolean => moments.findLast(({ at }) => at <= instant)?.state === "open";
  return due !== null && instant > ending && (instant >= zone.startOf(due + 1) || !all.some(wasOpen));
}

/** Several repos viewed as one start with the earliest. */
function startOf(plan: Plan | SnapshotData, traces: readonly Trace[], clock: ReportClock): Start {
  const starts = ("parts" in plan ? (plan.parts ?? []) : []).map((part) => {
    const own = traces.filter(({ issue }) => issue.repo === part.repo);
    return findStart(part, own, clock);
  });
  return starts.sort((a, b) => a.day - b.day)[0] ?? findStart(plan, traces, clock);
}

/** Whose an issue is: its assignees now, or those it had when it left at the end, as the next sprint may hand it on. */
export function holdersOf(trace: Trace, times: ReviewTimes): readonly string[] {
  const { state, at, logins } = lastMoment(trace);
  return (state === "removed" && at >= times.ending && logins) || trace.end.logins();
}

/** A filter picks issues by how they stand now. People are often assigned late, and their line would only rise. */
function filterFor({ assignee, label }: View, times: ReviewTimes): (trace: Trace) => boolean {
  const holds = (names: readonly string[], wanted: string): boolean =>
    names.some((name) => name.toLowerCase() === wanted.toLowerCase());
  return (trace) =>
    (label === null || holds(trace.end.labelNames(), label)) &&
    (assignee === null ||
      (assignee === NOBODY ? holdersOf(trace, times).length === 0 : holds(holdersOf(trace, times), assignee)));
}
