import { SMALL_QUOTA } from "../github/quota.js";
import type { RepoState } from "../history/state.js";
import { catchUpFeed } from "./read-feed.js";
import { counterGap, readMembers } from "./read-members.js";
import { pollMilestones, readMilestones, readRepo } from "./read-repo.js";
import type { Reader } from "./reader.js";

const FULL_READ_MS = 10 * 60_000;
/** Without a token even a 304 is charged, against 60 calls an hour. */
const THRIFTY_FULL_READ_MS = 60 * 60_000;

/** One poll. A quiet one is two conditional calls: the milestones, and the head of the feed. */
export async function poll(state: RepoState, reader: Reader): Promise<RepoState> {
  const checkedAt = reader.now();
  const isDue = ({ readAt }: { readAt: number }): boolean => {
    const thrifty = reader.quota !== null && reader.quota.limit <= SMALL_QUOTA;
    return readAt === 0 || checkedAt - readAt >= (thrifty ? THRIFTY_FULL_READ_MS : FULL_READ_MS);
  };

  let next = isDue(state.repoPage)
    ? await readMilestones(await readRepo(state, reader), reader)
    : await pollMilestones(state, reader);
  next = await catchUpFeed(next, reader);

  // Deletions, transfers and renamed labels leave no event. Moved counters give some away; a full read finds the rest.
  for (const milestone of next.milestones) {
    const tracked = next.tracked[milestone.number];
    if (tracked && (isDue(tracked) || tracked.counterGap !== counterGap(next, milestone))) {
      next = await readMembers(next, reader, milestone);
    }
  }
  return { ...next, checkedAt };
}
