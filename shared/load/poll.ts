import { SMALL_QUOTA } from "../github/quota.js";
import type { RepoState } from "../history/state.js";
import { catchUpFeed } from "./read-feed.js";
import { counterGap, readMembers } from "./read-members.js";
import { pollMilestones, readMilestones, readRepo } from "./read-repo.js";
import type { Reader } from "./reader.js";

const FULL_READ_MS = 10 * 60_000;
/** Without a token even a 304 is charged, against 60 calls an hour. */
const THRIFTY_FULL_READ_MS = 60 * 60_000;

export function isDue({ readAt }: { readAt: number }, reader: Reader): boolean {
  const thrifty = reader.quota !== null && reader.quota.limit <= SMALL_QUOTA;
  return readAt === 0 || reader.now() - readAt >= (thrifty ? THRIFTY_FULL_READ_MS : FULL_READ_MS);
}

/** One poll. A quiet one is two conditional calls: the milestones, and the head of the feed. */
export async function poll(state: RepoState, reader: Reader): Promise<RepoState> {
  const checkedAt = reader.now();
  const readsRepo = isDue(state.repoPage, reader);
  let next = await (readsRepo ? readRepoAndMilestones(state, reader) : pollMilestones(state, reader));
  next = await catchUpFeed(next, reader);

  // Deletions, transfers and renamed labels leave no event. Moved counters give some away; a recheck finds the rest.
  for (const milestone of next.milestones) {
    const tracked = next.tracked[milestone.number];
    if (tracked && (tracked.readAt === 0 || tracked.counterGap !== counterGap(next, milestone))) {
      next = await readMembers(next, reader, milestone);
    }
  }
  return { ...(readsRepo ? next : await checkIdentity(state, next, reader)), checkedAt };
}

/** For a repo that is known both calls go at once, as an image that was idle for hours has little time to catch up. */
async function readRepoAndMilestones(state: RepoState, reader: Reader): Promise<RepoState> {
  const early = state.repoId === 0 ? undefined : readMilestones(state, reader);
  // If both fail, the repo's error says more.
  early?.catch(() => {});
  const next = await readRepo(state, reader);
  if (!early || next.repoId !== state.repoId || next.webUrl !== state.webUrl) return readMilestones(next, reader);
  const { milestones, milestonePages, tracked } = await early;
  return { ...next, milestones, milestonePages, tracked };
}

export async function checkIdentity(before: RepoState, after: RepoState, reader: Reader): Promise<RepoState> {
  if (!mayBeAnotherRepo(before, after)) return after;
  const next = await readRepo(after, reader);
  return next.repoId === before.repoId ? next : readMilestones(next, reader);
}

/** Only the repo's own page has its id, and that is seldom read. These changes are rare enough to be worth the call. */
function mayBeAnotherRepo(before: RepoState, after: RepoState): boolean {
  const origins = ({ milestones }: RepoState): string => milestones.map((each) => each.number + each.createdAt).join();
  if (origins(before) !== origins(after)) return true;
  if ((after.feed?.newest?.id ?? 0) < (before.feed?.newest?.id ?? 0)) return true;
  return (
    before.issues !== after.issues &&
    Object.values(before.issues).some(({ number, createdAt, goneAt }) => {
      const issue = after.issues[number];
      return issue?.createdAt !== createdAt || issue.goneAt !== goneAt;
    })
  );
}
