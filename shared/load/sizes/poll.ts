import { SMALL_QUOTA } from "../../github/quota.js";
import { type FieldSizes, membersOf, type RepoState } from "../../history/state.js";
import type { MilestoneSummary } from "../../snapshot/types.js";
import type { Reader } from "../reader.js";
import { BATCH, readEvents } from "./events.js";
import { lacksEvents, sizesOf, withSizes } from "./state.js";
import { readList } from "./values.js";

/** A longer list is revalidated only with the milestone's own, or when one of its issues has news. */
const MAX_PAGES_POLLED = 2;
const RECHECK_MS = 3_600_000;

interface Settings {
  readonly field: string;
  readonly hasGraphql: boolean;
}

export const mayQuery = ({ refused }: FieldSizes, now: number): boolean => (refused?.retryAt ?? 0) <= now;

/**
 * Brings sizes up to date after a poll went from `before` to `state`. GitHub does not promise that a change of a field
 * moves the issue's `updated_at` or shows in the feed, so the lists' ETags are checked too.
 */
export async function pollSizes(
  before: RepoState,
  state: RepoState,
  reader: Reader,
  { field, hasGraphql }: Settings,
): Promise<RepoState> {
  let sizes = sizesOf(state, field);
  // The token may be another, which need not wait.
  if (before.repoPage.readAt === 0 && sizes.refused) sizes = { ...sizes, refused: undefined };
  const isThrifty = reader.quota !== null && reader.quota.limit <= SMALL_QUOTA;
  const isDue = ({ number, closedAt }: MilestoneSummary): boolean => {
    const pages = sizes.lists[number];
    if (!state.tracked[number] || (!pages && closedAt)) return false;
    return (
      !pages ||
      (!closedAt && !isThrifty && pages.length <= MAX_PAGES_POLLED) ||
      state.tracked[number]?.readAt !== before.tracked[number]?.readAt ||
      membersOf(state, number).some((issue) => issue !== before.issues[issue.number])
    );
  };
  for (const { number } of state.milestones.filter(isDue))
    sizes = (await readList(before, reader, sizes, number))(sizes);
  if (!hasGraphql || !mayQuery(sizes, reader.now())) return withSizes(state, sizes);

  const isNewHour = Math.floor(before.checkedAt / RECHECK_MS) !== Math.floor(state.checkedAt / RECHECK_MS);
  if (isNewHour) sizes = withOpenWorkDue(state, sizes);
  // What a poll leaves is read as history, in the background.
  const changed = Object.keys(sizes.issues)
    .map(Number)
    .filter((number) => lacksEvents(state, sizes, number));
  if (changed.length > 0) sizes = (await readEvents(state, reader, field, changed.slice(-BATCH)))(sizes);
  return withSizes(state, sizes);
}

/** Has open issues' events read again, for a change that REST does not show and an event that came late. */
function withOpenWorkDue(state: RepoState, sizes: FieldSizes): FieldSizes {
  const issues = { ...sizes.issues };
  for (const milestone of state.milestones.filter(({ number, closedAt }) => !closedAt && state.tracked[number])) {
    for (const { number, closedAt } of membersOf(state, milestone.number)) {
      const known = issues[number];
      if (!closedAt && known?.readAsOf) issues[number] = { ...known, readAsOf: 0 };
    }
  }
  return { ...sizes, issues };
}
