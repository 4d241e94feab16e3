import type { Clock } from "../base/clock.js";
import type { Locks } from "./cluster.js";

/** Where locks are kept. A lock lapses unless it is renewed. No method rejects. */
interface Leases {
  /** False while another replica holds it. */
  take(name: string): Promise<boolean>;
  renew(name: string): Promise<unknown>;
  release(name: string): Promise<unknown>;
}

/** The locks that this replica holds. Each is renewed while its work lasts, and any number of tasks here can share it. */
export class HeldLocks implements Locks {
  readonly #held = new Map<string, { holders: number; stopRenewing: () => void }>();

  constructor(
    private readonly clock: Clock,
    private readonly renewMs: number,
    private readonly leases: Leases,
  ) {}

  async tryLock(name: string): Promise<(() => void) | null> {
    // Another task here may take it while we wait for the answer.
    if (!this.#held.has(name) && !(await this.leases.take(name)) && !this.#held.has(name)) return null;
    const lock = this.#held.get(name) ?? { holders: 0, stopRenewing: () => {} };
    const renewLater = (): void => {
      lock.stopRenewing = this.clock.after(this.renewMs, () => {
        void this.leases.renew(name);
        renewLater();
      });
    };
    if (lock.holders++ === 0) renewLater();
    this.#held.set(name, lock);
    return () => {
      if (--lock.holders > 0) return;
      lock.stopRenewing();
      void this.#release(name);
    };
  }

  async releaseAll(): Promise<void> {
    await Promise.all([...this.#held.keys()].map((name) => this.#release(name)));
  }

  async #release(name: string): Promise<void> {
    this.#held.delete(name);
    await this.leases.release(name);
  }
}
