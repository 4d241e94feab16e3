import { withFormer } from "../../shared/history/former.js";
import { knownSince } from "../../shared/history/reach.js";
import {
  type Feed,
  type KnownIssue,
  type RepoState,
  sameJson,
  withEvents,
  withIssues,
} from "../../shared/history/state.js";
import { hasReturned } from "../../shared/load/read-feed.js";
import type { MilestoneSummary } from "../../shared/snapshot/types.js";

/** Ahead is the one that reaches further back, then the one with more events, then the one polled later. */
export function isAhead(state: RepoState, other: RepoState): boolean {
  const reach = reachOf(other.feed) - reachOf(state.feed);
  return (reach || state.events.length - other.events.length || state.checkedAt - other.checkedAt) >= 0;
}

function reachOf(feed: Feed | null | undefined): number {
  return feed ? Math.min(knownSince(feed), reachOf(feed.older)) : Number.MAX_SAFE_INTEGER;
}

/** Holds every event of both, and of each issue and milestone the later sighting. */
export function merge(ahead: RepoState, other: RepoState): RepoState {
  const [newer, older] = ahead.checkedAt >= other.checkedAt ? [ahead, other] : [other, ahead];
  const issues = Object.values(other.issues)
    .map(({ number }) => laterIssue(newer.issues[number], older.issues[number]))
    .filter((issue) => issue !== ahead.issues[issue.number]);
  const known = new Map(older.milestones.map((milestone) => [milestone.number, milestone]));
  const milestones = newer.milestones.map((milestone) => {
    const before = known.get(milestone.number);
    return before ? withBothPasts(milestone, newer.checkedAt, before, older.checkedAt) : milestone;
  });
  const joined = withEvents(withIssues(ahead, issues), other.events);
  const tracksMore = milestones.some(({ number }) => other.tracked[number] && !ahead.tracked[number]);
  if (joined === ahead && ahead === newer && !tracksMore && sameJson(milestones, ahead.milestones)) return ahead;
  const { checkedAt, milestonePages } = newer;
  return { ...joined, checkedAt, milestones, milestonePages, tracked: { ...older.tracked, ...newer.tracked } };
}

function laterIssue(newer: KnownIssue | undefined, older: KnownIssue | undefined): KnownIssue {
  if (!newer || !older) return (newer ?? older) as KnownIssue;
  // The first notice of a deletion dates it, and a copy that has not noticed yet must not bring the title back.
  if (older.goneAt) return (newer.goneAt ? newer.goneAt <= older.goneAt : hasReturned(newer, older)) ? newer : older;
  return !newer.goneAt && older.updatedAt > newer.updatedAt ? older : newer;
}

/** What the older copy saw up to its last poll, then what the newer one saw after that. */
function withBothPasts(
  newer: MilestoneSummary,
  newerAt: number,
  older: MilestoneSummary,
  olderAt: number,
): MilestoneSummary {
  const { former: seenByNewer = [], ...now } = newer;
  const seenByOlder = older.former ?? [];
  const firstAt = Date.parse(seenByOlder[0]?.until ?? "") || olderAt;
  const earlier = seenByNewer.filter(({ until }) => Date.parse(until) < firstAt);
  const later = seenByNewer.filter(({ until }) => Date.parse(until) > olderAt);
  const former = [...earlier, ...seenByOlder, ...later].filter(
    (each, index, all) => each.title !== all[index - 1]?.title || each.due !== all[index - 1]?.due,
  );
  return withFormer(now, { ...(later.length > 0 ? newer : older), former }, newerAt);
}
