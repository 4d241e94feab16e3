import { PAGE_SIZE } from "../github/paging.js";
import type { MilestoneSummary, SnapshotData, Warning } from "../snapshot/types.js";
import { plural } from "../words.js";
import { earlierSprints, neededSince } from "./earlier.js";
import { type Feed, type KnownIssue, membersOf, type RepoState, toSeconds } from "./state.js";

/** Velocity is said to be incomplete if fewer of the earlier sprints than this could be read. */
const ENOUGH_SPRINTS = 6;

/** A step of reading history: another page of the feed, one issue's own events, or an earlier sprint's issue list. */
export type HistoryStep = "feed" | { readonly issue: number } | { readonly sprint: number };

/** The next call that a milestone's history needs, given how many calls can be spared; null when it needs none. */
export function nextHistoryStep(state: RepoState, milestone: MilestoneSummary, spareCalls: number): HistoryStep | null {
  return nextOwnStep(state, milestone, spareCalls) ?? nextEarlierStep(state, milestone);
}

function nextOwnStep(state: RepoState, milestone: MilestoneSummary, spareCalls: number): HistoryStep | null {
  const { feed } = state;
  if (!feed) return "feed";
  if (reachesBack(feed, toSeconds(milestone.createdAt))) return null;
  const unfilled = unfilledMembers(state, milestone);
  if (feed.next) {
    // The feed alone finds issues that left. But if it cannot be finished, the last calls go to today's members.
    const feedIsAffordable = spareCalls > unfilled.length || spareCalls >= pagesToGo(feed, milestone);
    return feedIsAffordable || !unfilled[0] ? "feed" : { issue: unfilled[0].number };
  }
  const [issue] = feed.capped ? unfilled : capProbe(state, feed, milestone);
  return issue ? { issue: issue.number } : null;
}

function nextEarlierStep(state: RepoState, milestone: MilestoneSummary): HistoryStep | null {
  const { feed } = state;
  for (const sprint of earlierSprints(state.milestones, milestone).reverse()) {
    if (!covers(feed, neededSince(sprint))) return feed?.next ? "feed" : null;
    if (lacksMembers(state, sprint)) return { sprint: sprint.number };
  }
  return null;
}

/** The earlier sprints that have been read in full, oldest first. One that is read in part would look better than it was. */
export function sprintsRead(state: RepoState, milestone: MilestoneSummary): MilestoneSummary[] {
  return earlierSprints(state.milestones, milestone).filter(
    (sprint) => covers(state.feed, neededSince(sprint)) && !lacksMembers(state, sprint),
  );
}

/** The feed names most members. The issue list is read only if GitHub's counters say that there are more. */
function lacksMembers(state: RepoState, { number, openItems, closedItems }: MilestoneSummary): boolean {
  if (state.tracked[number] || state.listed.includes(number)) return false;
  return (memberCounts(state).get(number) ?? 0) < openItems + closedItems;
}

const counts = new WeakMap<RepoState["issues"], Map<number | null, number>>();

function memberCounts({ issues }: RepoState): Map<number | null, number> {
  let known = counts.get(issues);
  if (!known) {
    known = new Map();
    for (const { milestone, goneAt } of Object.values(issues)) {
      if (!goneAt) known.set(milestone, (known.get(milestone) ?? 0) + 1);
    }
    counts.set(issues, known);
  }
  return known;
}

/** Whether all of the milestone's own events have been read. */
export function hasOwnHistory({ feed }: RepoState, { createdAt }: MilestoneSummary): boolean {
  return covers(feed, toSeconds(createdAt));
}

export function describeHistory(state: RepoState, milestone: MilestoneSummary): SnapshotData["history"] {
  const { feed, stalled } = state;
  const loading = !stalled && nextHistoryStep(state, milestone, Infinity) !== null;
  const loadingEarlier = loading && nextOwnStep(state, milestone, Infinity) === null;
  const wanted = earlierSprints(state.milestones, milestone);
  const read = sprintsRead(state, milestone).length;
  const since = Math.min(toSeconds(milestone.createdAt), ...wanted.map(neededSince));
  const isRead = covers(feed, since) && read === wanted.length;
  const progress = isRead ? 1 : feed ? Math.min(Math.floor(shareRead(feed, since) * 100), 99) / 100 : 0;

  const gaps: Warning[] = [];
  if (!hasOwnHistory(state, milestone)) {
    if (!loading || loadingEarlier) gaps.push(describeGap(state, milestone));
  } else if (!loading && read < Math.min(wanted.length, ENOUGH_SPRINTS)) {
    const cause = stalled?.reason ?? "GitHub lists only this repository's most recent events.";
    const message = `Only ${read} of ${plural(wanted.length, "earlier sprint")} could be read, so the velocity and the forecast have less to go on. ${cause}`;
    gaps.push({ code: "earlier_sprints_unread", message });
  }
  return { loading, ...(loadingEarlier && { loadingEarlier }), progress, gaps };
}

function describeGap(state: RepoState, milestone: MilestoneSummary): Warning {
  const { feed, stalled } = state;
  const when = feed?.oldestAt ? `before ${new Date(feed.oldestAt * 1000).toISOString().slice(0, 10)}` : "so far";
  const unfilled = unfilledMembers(state, milestone).length;
  const missing = `Issues that left this milestone ${when} are missing${
    unfilled
      ? `, and the past of ${plural(unfilled, "current member")} is estimated from creation and closing dates`
      : ""
  }.`;
  return stalled && (unfilled || !feed?.capped)
    ? { code: "history_unread", message: `Not all of the history could be read. ${missing} ${stalled.reason}` }
    : { code: "history_capped", message: `GitHub lists only this repository's most recent events. ${missing}` };
}

function reachesBack({ oldestAt }: Feed, since: number): boolean {
  return oldestAt !== null && oldestAt < since;
}

/** Whether every event from `since` on has been read, in epoch seconds. */
function covers(feed: Feed | null, since: number): boolean {
  return feed !== null && (reachesBack(feed, since) || !(feed.next || feed.capped));
}

function shareRead({ newest, oldestAt }: Feed, since: number): number {
  if (!newest || oldestAt === null) return 0;
  return (newest.at - oldestAt) / Math.max(1, newest.at - since);
}

function pagesToGo(feed: Feed, { createdAt }: MilestoneSummary): number {
  return Math.max(1, Math.ceil(feed.pages / shareRead(feed, toSeconds(createdAt))) - feed.pages);
}

/** Members that are old enough to have events which the feed has not given. */
function unfilledMembers(state: RepoState, milestone: MilestoneSummary): KnownIssue[] {
  const filled = new Set(state.filled);
  const oldestAt = state.feed?.oldestAt ?? Number.POSITIVE_INFINITY;
  return membersOf(state, milestone.number).filter((issue) => issue.createdAt <= oldestAt && !filled.has(issue.number));
}

/** A long feed can stop without a word. One member that it shows no join for tells whether it did. */
function capProbe(state: RepoState, feed: Feed, milestone: MilestoneSummary): KnownIssue[] {
  if (feed.pages < 2 && state.events.length < PAGE_SIZE) return [];
  const joined = new Set(state.events.filter(({ kind }) => kind === "milestoned").map(({ issue }) => issue));
  const suspect = membersOf(state, milestone.number).find(
    (issue) => issue.createdAt < (feed.oldestAt ?? 0) && !joined.has(issue.number),
  );
  return suspect && !state.filled.includes(suspect.number) ? [suspect] : [];
}
