import type { Clock } from "../base/clock.js";
import type { RepoSync } from "./repo-sync.js";

/** How often each sync is asked whether its poll is due, which a webhook or another replica can change at any time. */
const CHECK_MS = 500;

/**
 * Polls syncs whether or not anybody is watching, for as long as the server runs. GitHub keeps no past of a project's
 * iterations or estimates, so a change that no poll saw is lost. Its timer does not keep the process alive.
 */
export function keepPolling(syncs: readonly RepoSync[], clock: Clock): void {
  const polling = new Set<RepoSync>();

  async function poll(sync: RepoSync): Promise<void> {
    polling.add(sync);
    // A failure has been logged, and `nextPollAt` then gives the end of its back-off.
    await sync.run("poll", "poll").done.catch(() => {});
    polling.delete(sync);
  }

  if (syncs.length === 0) return;
  clock.every(CHECK_MS, () => {
    for (const sync of syncs) if (!polling.has(sync) && sync.nextPollAt() <= clock.now()) void poll(sync);
  });
}
