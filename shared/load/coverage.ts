import type { MilestoneSummary, SnapshotData, Warning } from "../snapshot/types.js";
import { plural } from "../words.js";
import { PAGE_SIZE } from "./reader.js";
import { type Feed, type KnownIssue, membersOf, type RepoState, toSeconds } from "./state.js";

/** A step of reading history: another page of the feed, or one issue's own events. */
export type HistoryStep = "feed" | { readonly issue: number };

/** The next call that a milestone's history needs, given how many calls can be spared; null when it needs none. */
export function nextHistoryStep(state: RepoState, milestone: MilestoneSummary, spareCalls: number): HistoryStep | null {
  const { feed } = state;
  if (!feed) return "feed";
  if (reachesBack(feed, milestone)) return null;
  const unfilled = unfilledMembers(state, milestone);
  if (feed.next) {
    // The feed alone finds issues that left. But if it cannot be finished, the last calls go to today's members.
    const feedIsAffordable = spareCalls > unfilled.length || spareCalls >= pagesToGo(feed, milestone);
    return feedIsAffordable || !unfilled[0] ? "feed" : { issue: unfilled[0].number };
  }
  const [issue] = feed.capped ? unfilled : capProbe(state, feed, milestone);
  return issue ? { issue: issue.number } : null;
}

export function describeHistory(state: RepoState, milestone: MilestoneSummary): SnapshotData["history"] {
  const { feed, stalled } = state;
  const unfinished = nextHistoryStep(state, milestone, Number.POSITIVE_INFINITY) !== null;
  const loading = unfinished && !stalled;
  if (feed && (reachesBack(feed, milestone) || !(feed.next || feed.capped))) return { loading, progress: 1, gaps: [] };
  const gaps = loading ? [] : [describeGap(state, milestone)];
  return { loading, progress: feed ? Math.floor(shareRead(feed, milestone) * 100) / 100 : 0, gaps };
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

function reachesBack({ oldestAt }: Feed, milestone: MilestoneSummary): boolean {
  return oldestAt !== null && oldestAt < toSeconds(milestone.createdAt);
}

function shareRead({ newest, oldestAt }: Feed, milestone: MilestoneSummary): number {
  if (!newest || oldestAt === null) return 0;
  return (newest.at - oldestAt) / Math.max(1, newest.at - toSeconds(milestone.createdAt));
}

function pagesToGo(feed: Feed, milestone: MilestoneSummary): number {
  return Math.max(1, Math.ceil(feed.pages / shareRead(feed, milestone)) - feed.pages);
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
