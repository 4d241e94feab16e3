import { toSeconds } from "../../history/state.js";
import type { Interval, ProjectState } from "../state.js";

/** A shorter pause, such as a restart, can hardly change a day's figures. */
export const OUTAGE_SECONDS = 60 * 60;
const ONE_RUN_SECONDS = 5 * 60;

/**
 * The outages after a poll. One is added if the board was edited during a long pause, so that some edits may have been
 * overwritten. A process that kept running, with a long interval or asleep, is taken to have missed nothing if all that
 * it finds is recent.
 */
export function outagesAfter(before: ProjectState, after: ProjectState, wasPolling: boolean): readonly Interval[] {
  const { outages, checkedAt } = before;
  const recent = after.askedAt - OUTAGE_SECONDS;
  if (before.id === null || checkedAt >= recent || before.updatedAt === after.updatedAt) return outages;
  const isOld = (at: number): boolean => at > checkedAt && at < recent;
  const isEvident = isOld(toSeconds(after.updatedAt)) || after.items.some(({ updatedAt }) => isOld(updatedAt));
  if (wasPolling && !isEvident) return outages;
  // Where a command is run now and then, each outage follows on the last.
  const last = outages.at(-1);
  return last && checkedAt - last[1] < ONE_RUN_SECONDS
    ? outages.with(-1, [last[0], after.askedAt])
    : [...outages, [checkedAt, after.askedAt]];
}
