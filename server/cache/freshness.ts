import { LRUCache } from "lru-cache";
import type { Clock } from "../base/clock.js";
import { type Flight, isTransient } from "../base/single-flight.js";
import type { Config } from "../config/config.js";
import type { Scope } from "../github/scope.js";

/** When some data was last fetched from GitHub, in epoch milliseconds. */
export interface Fetched {
  /** When the request began. A change that was reported after this may be missing from the data. */
  readonly askedAt: number;
  /** When GitHub had answered. The data's age counts from here. */
  readonly checkedAt: number;
}

/** How long a caller waits for GitHub before it is served stale data. */
const STALE_TIMEOUT_MS = 1500;

/** Decides whether data from GitHub is fresh, and whether it may be served stale. All caches follow these rules. */
export class Freshness {
  /** By key, the latest time at which its data is known to have changed. */
  readonly #changedAt = new LRUCache<string, number>({ max: 5000 });
  readonly #pollMs: number;
  readonly #maxStaleMs: number;

  constructor(
    { pollSeconds, maxStaleHours }: Pick<Config, "pollSeconds" | "maxStaleHours">,
    private readonly clock: Clock,
    /** How many repos are being polled, and so share the quota; and how many of those have a page live on them. */
    private readonly countPolledRepos: () => { readonly watched: number; readonly live: number },
  ) {
    this.#pollMs = pollSeconds * 1000;
    this.#maxStaleMs = maxStaleHours * 3_600_000;
  }

  /** The shortest poll interval that the scope's rate limits can sustain; about 0 while they have room. */
  minPollMs({ credential }: Scope): number {
    const { watched, live } = this.countPolledRepos();
    return Math.max(credential.quota.minPollMs(watched), credential.scheduler.minPollMs(live));
  }

  /** How long the scope's data stays fresh. */
  ttlMs(scope: Scope): number {
    return Math.max(this.#pollMs, this.minPollMs(scope));
  }

  isFresh(data: Fetched, scope: Scope, now = this.clock.now()): boolean {
    // Data dated in the future, by a clock that was set back or by another replica's, must expire too.
    const age = Math.abs(now - data.checkedAt);
    // The first comparison spares a cached hit the quota's arithmetic.
    return (age < this.#pollMs || age < this.ttlMs(scope)) && !this.hasChanged(scope.key, data);
  }

  /** Expires whatever was asked for under `key` before that time. */
  markChanged(key: string, at: number): void {
    this.#changedAt.set(key, Math.max(at, this.#changedAt.peek(key) ?? 0));
  }

  hasChanged(key: string, since: Fetched): boolean {
    return since.askedAt < (this.#changedAt.peek(key) ?? 0);
  }

  /**
   * Waits for a refresh. If it is slow or fails transiently, returns the cached data instead, up to `maxStaleHours` old.
   * `getCached` is called late, because the refresh may load data from another replica, or purge it.
   */
  async refreshOrStale<Result, Data extends Fetched>(
    refresh: Flight<Result>,
    getCached: () => Data | undefined,
    timeoutMs = STALE_TIMEOUT_MS,
  ): Promise<{ readonly fresh: Result } | { readonly stale: Data }> {
    const usable = (): Data | undefined => {
      const data = getCached();
      return data && this.clock.now() - data.checkedAt <= this.#maxStaleMs ? data : undefined;
    };
    try {
      const isInTime = await this.clock.within(refresh.startedAt + timeoutMs - this.clock.now(), refresh.done);
      const stale = isInTime ? undefined : usable();
      return stale ? { stale } : { fresh: await refresh.done };
    } catch (error) {
      const stale = isTransient(error) ? usable() : undefined;
      if (stale) return { stale };
      throw error;
    }
  }
}
