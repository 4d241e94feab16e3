import { DAY_MS } from "../calendar/day.js";
import type { RepoState } from "../history/state.js";
import type { MilestoneSummary } from "../snapshot/types.js";
import { activityOf, DORMANT_MS } from "./current.js";
import { checkIdentity, isDue } from "./poll.js";
import { readMembers } from "./read-members.js";
import type { Reader } from "./reader.js";

/** The milestones whose issue lists should be read again. Closed and dormant ones are due daily, and one at a time. */
export function dueForRecheck(state: RepoState, reader: Reader): number[] {
  const now = reader.now();
  const activity = activityOf(state);
  const readAt = ({ number }: MilestoneSummary): number => state.tracked[number]?.readAt ?? Infinity;
  function isResting({ number, createdAt, closedAt }: MilestoneSummary): boolean {
    const { closedAt: lastClose = 0, addedAt = 0 } = activity.get(number) ?? {};
    return closedAt !== null || now - Math.max(lastClose, addedAt, Date.parse(createdAt)) > DORMANT_MS;
  }
  const due = state.milestones.filter((each) => isDue({ readAt: readAt(each) }, reader));
  const resting = due.filter((each) => isResting(each) && now - readAt(each) >= DAY_MS);
  const longestUnread = resting.sort((a, b) => readAt(a) - readAt(b)).slice(0, 1);
  return [...due.filter((each) => !isResting(each)), ...longestUnread].map(({ number }) => number);
}

/** Reads a milestone's issue list again, which finds deleted issues and renamed labels. */
export async function recheck(state: RepoState, reader: Reader, number: number): Promise<RepoState> {
  const milestone = state.tracked[number] && state.milestones.find((each) => each.number === number);
  return milestone ? checkIdentity(state, await readMembers(state, reader, milestone), reader) : state;
}
