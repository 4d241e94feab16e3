import { dayFromNumber } from "../calendar/day.js";
import { workCalendar } from "../calendar/work-calendar.js";
import type { SnapshotData } from "../snapshot/types.js";
import { NOBODY, type View } from "../view/view.js";
import { idealLine } from "./ideal.js";
import { Ledger, type Weigh } from "./ledger.js";
import { peopleOf } from "./people.js";
import { inScope, Replay, replayRules, tidy } from "./replay.js";
import type { Span } from "./span.js";
import type { Burndown, Issue } from "./types.js";
import { countingWarnings, historyWarnings } from "./warnings.js";

/** Replays a Snapshot up to the span's cut-off. */
export function buildBurndown(snapshot: SnapshotData, view: View, span: Span): Burndown {
  const calendar = workCalendar(view);
  const rules = replayRules(snapshot, view, span.cutoff);

  // The unit and the filter depend on how issues stand now, so each is first wound to the end.
  const everyone = snapshot.issues.map((issue) => new Replay(issue, rules).toEnd()).filter((end) => end.everJoined);
  const isCounted = ({ issue }: Replay): boolean => view.pullRequests || !issue.pullRequest;
  const unit = view.unit === "auto" ? unitFor(everyone.filter(isCounted)) : view.unit;
  const weigh: Weigh = (size) => (unit === "issues" ? 1 : (size ?? view.unsized));
  const matching = everyone.filter(filterFor(snapshot, view));
  const ends = matching.filter(isCounted);

  const ledger = new Ledger(snapshot, span, weigh);
  for (const { issue } of ends) ledger.book(new Replay(issue, rules));
  const days = ledger.days(calendar);

  const issues = ends.map((end) => describe(end, snapshot));
  const counted = issues.filter(({ state }) => inScope(state));
  const open = counted.filter(({ state }) => state === "open");
  const weightOf = (list: readonly Issue[]): number => tidy(list.reduce((sum, { size }) => sum + weigh(size), 0));
  const [scope, remaining] = [weightOf(counted), weightOf(open)];
  const dawn = span.zone.startOf(span.today);
  const labelsInUse = new Set<number>();
  for (const { labels } of ends) for (const index of labels) labelsInUse.add(index);

  const dueRow = days[Math.min((span.due ?? 0) - span.start, days.length - 1)];
  const idealHeight = (view.ideal === "planned" ? days[0]?.remaining : dueRow?.scope) ?? scope;
  const gaps = historyWarnings(
    snapshot,
    ends.map(({ issue }) => issue),
  );
  const { number, title, url } = snapshot.milestone;

  return {
    repo: snapshot.repo,
    milestone: {
      number,
      title,
      state: span.closed === null ? "open" : "closed",
      start: dayFromNumber(span.start),
      due: span.due === null ? null : dayFromNumber(span.due),
      closed: span.closed === null ? null : dayFromNumber(span.closed),
      url,
    },
    timeZone: view.timeZone,
    offDays: [...view.offDays],
    holidays: [...view.holidays],
    unit,
    today: dayFromNumber(span.today),
    fetchedAt: snapshot.fetchedAt,
    stale: snapshot.stale,
    days,
    ideal: idealLine(idealHeight, span, calendar),
    workingDaysLeft: span.due === null ? null : calendar.count(span.today, span.due),
    totals: {
      scope,
      done: tidy(scope - remaining),
      remaining,
      open: open.length,
      closed: counted.length - open.length,
    },
    people: peopleOf(counted, snapshot.people, weigh),
    issues,
    labels: [...labelsInUse]
      .map((index) => ({ name: "", color: null, ...snapshot.labels[index], size: rules.sizes[index] ?? null }))
      .sort((a, b) => (a.name < b.name ? -1 : 1)),
    upcoming: open.sort((a, b) => (b.size ?? -1) - (a.size ?? -1)),
    closedToday: issues.filter(({ state }, index) => state === "done" && (ends[index]?.doneAt ?? 0) >= dawn),
    changes: ledger.changes(),
    closes: ledger.closes(),
    history: { complete: gaps.length === 0, loading: snapshot.history.loading, progress: snapshot.history.progress },
    warnings: [
      ...span.warnings,
      ...gaps,
      ...countingWarnings({
        view,
        unit,
        counted,
        pullRequestsLeftOut: matching.filter((end) => !isCounted(end) && inScope(end.state)).length,
        closed: span.closed !== null,
        changedAfterClose: days.length > 0 ? ledger.changedAfterClose.size : 0,
      }),
    ],
  };
}

function unitFor(ends: readonly Replay[]): Burndown["unit"] {
  const counted = ends.filter(({ state }) => inScope(state));
  const sized = counted.filter(({ size }) => size !== null).length;
  return sized > 0 && 2 * sized >= counted.length ? "points" : "issues";
}

/** A filter picks issues by how they stand now. People are often assigned late, and their line would only rise. */
function filterFor({ labels, people }: SnapshotData, { assignee, label }: View): (end: Replay) => boolean {
  const same = (a: string | undefined, b: string): boolean => a?.toLowerCase() === b.toLowerCase();
  return (end) =>
    (label === null || end.labels.some((index) => same(labels[index]?.name, label))) &&
    (assignee === null ||
      (assignee === NOBODY
        ? end.assignees.length === 0
        : end.assignees.some((index) => same(people[index]?.login, assignee))));
}

function describe(end: Replay, snapshot: SnapshotData): Issue {
  const { issue, size, state } = end;
  const { repo = snapshot.repo, number, title, pullRequest = false, parent = null } = issue;
  return {
    repo,
    number,
    title,
    url: `${snapshot.webUrl}/${repo}/${pullRequest ? "pull" : "issues"}/${number}`,
    size,
    labels: end.labelNames(),
    assignees: end.logins(),
    state,
    pullRequest,
    parent,
  };
}
