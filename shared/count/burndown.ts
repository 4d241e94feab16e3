import { dayFromNumber } from "../calendar/day.js";
import type { Neighbour } from "../snapshot/types.js";
import type { Count } from "./count.js";
import { holdersOf } from "./counted-plan.js";
import { historyWarnings } from "./history-warnings.js";
import { idealLine } from "./ideal.js";
import { issueDescriber } from "./issue.js";
import { Ledger } from "./ledger.js";
import { peopleOf, percentOf, type Share, tallyOf } from "./people.js";
import { inScope, tidy } from "./replay.js";
import { leftAtEnd, sumReviews } from "./review.js";
import { addStatuses } from "./statuses.js";
import type { Trace } from "./trace.js";
import type { Burndown, Issue, Label } from "./types.js";
import { nameOf, velocityOf } from "./velocity.js";
import type { countingWarnings } from "./warnings.js";

/** The rows, totals and lists of a Report. */
export function buildBurndown(count: Count, warningsOf: typeof countingWarnings): Burndown {
  const { snapshot, view, span, times, unit, leftOut, carryOverUnknown } = count;
  const traces = count.traces.filter((trace) => !leftOut.has(trace));
  const ledger = new Ledger(snapshot.repo, span, times);
  const { carries, ...velocity } = velocityOf(count.earlier, span);
  const describe = issueDescriber(count, carries);
  // One pass for both, as a large plan's moments do not fit in the processor's cache.
  const issues = traces.map((trace) => {
    ledger.record(trace);
    return describe(trace);
  });
  const days = ledger.days();
  const statuses = snapshot.statuses?.map(({ name }) => name);
  if (statuses) addStatuses(days, traces, statuses.length, span.start);
  const counted = issues.filter(({ state }) => inScope(state));
  const open = counted.filter(({ state }) => state === "open");
  const weightOf = (list: readonly Issue[]): number => tidy(list.reduce((sum, { weight }) => sum + weight, 0));
  const [scope, remaining] = [weightOf(counted), weightOf(open)];

  const shares: Share[] = [];
  const doneBeforeStart = new Set<Share>();
  traces.forEach((trace, index) => {
    const { state, assignees, review, weight } = issues[index] as Issue;
    if (state === "open" || state === "done") {
      const share = { holders: assignees, outcome: state, weight };
      shares.push(share);
      if (review?.outcome !== state) doneBeforeStart.add(share);
    } else if (leftAtEnd(trace, review)) {
      shares.push({ holders: holdersOf(trace, times), outcome: review?.outcome as Share["outcome"], weight });
    }
  });
  // Once a sprint has carried work over, its progress is its review's, which leaves out what was done before it.
  const isReviewed = span.kind === "sprint" && shares.some(({ outcome }) => outcome === "carriedOver");
  const tally = tallyOf(isReviewed ? shares.filter((share) => !doneBeforeStart.has(share)) : shares);
  const labels = labelsOf(traces, count);
  const gaps = historyWarnings(count, traces);
  const { recordedFrom } = count.rules;
  const beganBeforeRecord = recordedFrom > times.start;
  const dawn = span.zone.startOf(span.today);
  const changedAfterClose = days.length > 0 ? ledger.changedAfterClose.size : 0;

  return {
    repo: snapshot.repo,
    milestone: describeMilestone(count),
    timeZone: view.timeZone,
    offDays: [...view.offDays],
    holidays: [...view.holidays],
    unit,
    today: dayFromNumber(span.today),
    fetchedAt: snapshot.fetchedAt,
    stale: snapshot.stale,
    days,
    ideal: idealLine(traces, view, span, times),
    workingDaysLeft: span.due === null ? null : span.calendar.count(Math.max(span.today, span.start), span.due),
    totals: {
      scope,
      done: tidy(scope - remaining),
      remaining,
      open: open.length,
      closed: counted.length - open.length,
    },
    progress: {
      scope: tidy(tally.done.amount + tally.open.amount + tally.carriedOver.amount),
      done: tidy(tally.done.amount),
      carriedOver: tidy(tally.carriedOver.amount),
      percent: percentOf(tally),
    },
    review: sumReviews(issues.map(({ review }) => review)),
    ...(carryOverUnknown && { carryOverUnknown }),
    ...(statuses && { statuses }),
    velocity,
    without: [...leftOut].map(describe),
    people: peopleOf(shares, snapshot.people),
    issues,
    labels,
    upcoming: open.sort((a, b) => (b.size ?? -1) - (a.size ?? -1)),
    closedToday: issues.filter(({ state }, index) => state === "done" && (traces[index]?.end.doneAt ?? 0) >= dawn),
    changes: ledger.changes(),
    closes: ledger.closes(),
    history: {
      // The lack of a database is a risk to the future, and takes nothing from the past.
      complete: gaps.every(({ code }) => code === "no_database") && !beganBeforeRecord,
      loading: snapshot.history.loading,
      progress: snapshot.history.progress,
      ...(beganBeforeRecord && { recordedFrom: dayFromNumber(span.zone.dayOf(recordedFrom)) }),
    },
    warnings: [
      ...span.warnings,
      ...gaps,
      ...warningsOf(count, { traces, counted, labels, isEmpty: shares.length === 0, changedAfterClose }),
    ],
  };
}

function describeMilestone({ snapshot, span }: Count): Burndown["milestone"] {
  const named = (other: Neighbour | undefined): Burndown["milestone"]["next"] =>
    other && Date.parse(other.createdAt) <= span.cutoff ? nameOf(other) : null;
  return {
    ...nameOf(snapshot.milestone),
    state: span.closed === null ? "open" : "closed",
    kind: span.kind,
    start: dayFromNumber(span.start),
    startSource: span.startSource,
    due: span.due === null ? null : dayFromNumber(span.due),
    closed: span.closed === null ? null : dayFromNumber(span.closed),
    url: snapshot.milestone.url,
    previous: named(snapshot.previous),
    next: named(snapshot.next),
  };
}

function labelsOf(traces: readonly Trace[], { snapshot, rules }: Count): Label[] {
  const inUse = new Set<number>();
  for (const { end } of traces) for (const index of end.labels) inUse.add(index);
  return [...inUse]
    .map((index) => ({ name: "", color: null, ...snapshot.labels[index], size: rules.sizes[index] ?? null }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}
