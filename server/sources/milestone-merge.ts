import { withFormer } from "../../shared/history/former.js";
import { type KnownIssue, type RepoState, withEvents, withIssues } from "../../shared/history/state.js";
import type { MilestoneSummary } from "../../shared/snapshot/types.js";

/** Events are only ever added, so their number tells which of two copies has read more. */
export function isAhead(state: RepoState, other: RepoState): boolean {
  return (state.events.length - other.events.length || state.checkedAt - other.checkedAt) >= 0;
}

/** Holds every event of both, and of each issue and milestone the later sighting. */
export function merge(ahead: RepoState, other: RepoState): RepoState {
  const [newer, older] = ahead.checkedAt >= other.checkedAt ? [ahead, other] : [other, ahead];
  const issues = Object.values(other.issues).map(({ number }) =>
    laterIssue(newer.issues[number], older.issues[number]),
  );
  const known = new Map(older.milestones.map((milestone) => [milestone.number, milestone]));
  return {
    ...withEvents(withIssues(ahead, issues), other.events),
    checkedAt: newer.checkedAt,
    milestones: newer.milestones.map((milestone) => {
      const before = known.get(milestone.number);
      return before ? withBothPasts(milestone, newer.checkedAt, before, older.checkedAt) : milestone;
    }),
    milestonePages: newer.milestonePages,
    tracked: { ...older.tracked, ...newer.tracked },
  };
}

function laterIssue(newer: KnownIssue | undefined, older: KnownIssue | undefined): KnownIssue {
  if (!newer || !older) return (newer ?? older) as KnownIssue;
  // The first notice of a deletion dates it. A copy that has not noticed yet must not bring the title back.
  const isOlderGone = older.goneAt !== undefined && older.goneAt < (newer.goneAt ?? Number.POSITIVE_INFINITY);
  if (isOlderGone && newer.updatedAt <= older.goneAt) return older;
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
