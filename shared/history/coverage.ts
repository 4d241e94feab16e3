import { PAGE_SIZE } from "../github/paging.js";
import type { MilestoneSummary, SnapshotData, Warning } from "../snapshot/types.js";
import { plural } from "../words.js";
import { earlierSprints, neededSince, neededUntil } from "./earlier.js";
import { covers, knownSince, pagedSince } from "./reach.js";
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
  const since = toSeconds(milestone.createdAt);
  if (Math.min((feed.oldestAt ?? Infinity) + 1, feed.scannedSince ?? Infinity) <= since) {
    return unscannedMember(state, milestone, since);
  }
  const unfilled = unfilledMembers(state, milestone);
  if (feed.next) {
    // The feed alone finds issues that left. But if it cannot be finished, the last calls go to today's members.
    const feedIsAffordable = spareCalls > unfilled.length || spareCalls >= pagesToGo(feed, milestone);
    return feedIsAffordable || !unfilled[0] ? "feed" : { issue: unfilled[0].number };
  }
  const [issue] = feed.capped ? [...unfilled, ...lostInGap(state, feed, milestone)] : capProbe(state, feed, milestone);
  return issue ? { issue: issue.number } : null;
}

function nextEarlierStep(state: RepoState, milestone: MilestoneSummary): HistoryStep | null {
  const { feed } = state;
  for (const sprint of earlierSprints(state.milestones, milestone).reverse()) {
    if (!covers(feed, neededSince(sprint))) return feed?.next ? "feed" : null;
    const step = lacksMembers(state, sprint)
      ? { sprint: sprint.number }
      : unscannedMember(state, sprint, neededSince(sprint));
    if (step) return step;
  }
  return null;
}

/** The earlier sprints that have been read in full, oldest first. One that is read in part would look better than it was. */
export function sprintsRead(state: RepoState, milestone: MilestoneSummary): MilestoneSummary[] {
  return earlierSprints(state.milestones, milestone).filter(
    (sprint) =>
      covers(state.feed, neededSince(sprint), neededUntil(sprint)) &&
      !lacksMembers(state, sprint) &&
      !unscannedMember(state, sprint, neededSince(sprint)),
  );
}

/** The feed names most members. The issue list is read only if GitHub's counters say that there are more. */
function lacksMembers(state: RepoState, { number, openItems, closedItems }: MilestoneSummary): boolean {
  if (state.tracked[number] || state.listed.includes(number)) return false;
  return membersOf(state, number).length < openItems + closedItems;
}

/** GraphQL finds issues by their last update, and an imported issue can have events later than that. */
function unscannedMember(state: RepoState, { number }: MilestoneSummary, since: number): HistoryStep | null {
  const { feed, filled } = state;
  if (!feed || pagedSince(feed) <= since) return null;
  const member = membersOf(state, number).find(
    (issue) => issue.updatedAt < (feed.scannedSince ?? 0) && !filled.includes(issue.number),
  );
  return member ? { issue: member.number } : null;
}

/** Members that went missing during a gap which the feed cannot close. Some may only have moved. */
function lostInGap({ issues, filled }: RepoState, { older }: Feed, { number }: MilestoneSummary): KnownIssue[] {
  const gapStart = Math.floor((older?.checkedAt ?? Infinity) / 1000);
  return Object.values(issues).filter(
    (issue) => issue.milestone === number && (issue.goneAt ?? 0) > gapStart && !filled.includes(issue.number),
  );
}

/** Whether all of the milestone's own events have been read. */
export function hasOwnHistory({ feed }: RepoState, { createdAt }: MilestoneSummary): boolean {
  return covers(feed, toSeconds(createdAt));
}

/** From when events are needed for a milestone and its earlier sprints, in epoch seconds. */
export function historySince({ milestones }: RepoState, milestone: MilestoneSummary): number {
  return Math.min(toSeconds(milestone.createdAt), ...earlierSprints(milestones, milestone).map(neededSince));
}

export function describeHistory(state: RepoState, milestone: MilestoneSummary): SnapshotData["history"] {
  const { feed, stalled } = state;
  const loading = !stalled && nextHistoryStep(state, milestone, Infinity) !== null;
  const loadingEarlier = loading && nextOwnStep(state, milestone, Infinity) === null;
  const wanted = earlierSprints(state.milestones, milestone);
  const read = sprintsRead(state, milestone).length;
  const isRead = covers(feed, historySince(state, milestone)) && read === wanted.length && !loading;
  const progress = isRead ? 1 : Math.min(Math.floor(progressOf(state, milestone) * 100), 99) / 100;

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
  const dateOf = (seconds: number): string => new Date(seconds * 1000).toISOString().slice(0, 10);
  const end = feed && Number.isFinite(knownSince(feed)) ? dateOf(knownSince(feed) - 1) : null;
  const start = feed?.older && feed.older.checkedAt / 1000;
  const isGap = start && end && covers(feed, toSeconds(milestone.createdAt), Math.floor(start));
  const lost = isGap
    ? `Events from ${dateOf(start)} to ${end} are unread, so issues that came and went then are missing`
    : `Issues that left this milestone ${end ? `before ${end}` : "so far"} are missing`;
  const unfilled = unfilledMembers(state, milestone).length;
  const missing = `${lost}${
    unfilled
      ? `, and the past of ${plural(unfilled, "current member")} is estimated from creation and closing dates`
      : ""
  }.`;
  return stalled && (unfilled || !feed?.capped)
    ? { code: "history_unread", message: `Not all of the history could be read. ${missing} ${stalled.reason}` }
    : { code: "history_capped", message: `GitHub lists only this repository's most recent events. ${missing}` };
}

/** The share of the unread time that has been read. A tenth goes to the members' own events, which GraphQL reads first. */
function progressOf(state: RepoState, milestone: MilestoneSummary): number {
  const { feed } = state;
  if (!feed) return 0;
  const since = historySince(state, milestone);
  const paged = shareRead(feed, since);
  if (!feed.scan) return paged;
  const { issues, pullRequests } = feed.scan;
  const members = membersOf(state, milestone.number).length;
  const own = issues ? 1 : 1 - unfilledMembers(state, milestone).length / Math.max(members, 1);
  const scanned = [issues, pullRequests].map((list) => shareRead(feed, since, list?.reached ?? null));
  return Math.max(paged, 0.1 * own + 0.45 * scanned.reduce((sum, share) => sum + share));
}

function shareRead({ newest, oldestAt, older }: Feed, since: number, reached = oldestAt): number {
  if (!newest || reached === null) return 0;
  const from = covers(older, since) ? Math.max(since, older?.newest?.at ?? 0) : since;
  return Math.min(Math.max(newest.at - reached, 0) / Math.max(1, newest.at - from), 1);
}

function pagesToGo(feed: Feed, { createdAt }: MilestoneSummary): number {
  return Math.max(1, Math.ceil(feed.pages / shareRead(feed, toSeconds(createdAt))) - feed.pages);
}

/** Members that are old enough to have events which the feed has not given. */
export function unfilledMembers(state: RepoState, milestone: MilestoneSummary): KnownIssue[] {
  const filled = new Set(state.filled);
  const oldestAt = state.feed?.oldestAt ?? Number.POSITIVE_INFINITY;
  return membersOf(state, milestone.number).filter((issue) => issue.createdAt <= oldestAt && !filled.has(issue.number));
}

/** GitHub may cut a long feed short without saying so. To check, pick one member whose `milestoned` event is missing. */
function capProbe(state: RepoState, feed: Feed, milestone: MilestoneSummary): KnownIssue[] {
  if (feed.pages < 2 && state.events.length < PAGE_SIZE) return [];
  const joined = new Set(state.events.filter(({ kind }) => kind === "milestoned").map(({ issue }) => issue));
  const suspect = membersOf(state, milestone.number).find(
    (issue) => issue.createdAt < (feed.oldestAt ?? 0) && !joined.has(issue.number),
  );
  return suspect && !state.filled.includes(suspect.number) ? [suspect] : [];
}
