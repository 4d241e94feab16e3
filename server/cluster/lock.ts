import type { Clock } from "../base/clock.js";
import type { Locks } from "./cluster.js";

interface LockedTask {
  readonly key: string;
  /** After waiting this long for the lock, the work is done without it. */
  readonly timeoutMs: number;
  /** Loads what other replicas have stored, and says whether the work is still needed. */
  isNeeded(): Promise<boolean>;
  work(): Promise<void>;
  /** Called about once a second while another replica holds the lock. */
  onWait?(): void;
}

const RETRY_MS = 50;
const TRIES_PER_SECOND = 1000 / RETRY_MS;

/** Has one replica do the work while the others wait for its result. A lone server has no locks. */
export async function withLock(locks: Locks | null, clock: Clock, task: LockedTask): Promise<void> {
  const giveUpAt = clock.now() + task.timeoutMs;
  for (let tries = 0; await task.isNeeded(); tries++) {
    if (!locks) return task.work();
    const release = await locks.tryLock(task.key);
    if (release || clock.now() > giveUpAt) {
      try {
        // The previous holder may have finished between our check and our lock.
        if (await task.isNeeded()) await task.work();
        return;
      } finally {
        release?.();
      }
    }
    if (tries % TRIES_PER_SECOND === 0) task.onWait?.();
    await clock.sleep(RETRY_MS);
  }
}
