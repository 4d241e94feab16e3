import { LRUCache } from "lru-cache";
import type { Config } from "../config/config.js";
import type { Credential } from "../github/credentials.js";
import type { Timers } from "../timers.js";
import { type Flight, isPassing } from "./flights.js";

/** The value of `X-Cache`. */
export type Outcome = "HIT" | "MISS" | "REVALIDATED" | "STALE";

/** Epoch milliseconds of real time. */
export interface Dated {
  /** When we began to ask GitHub. A change reported after this may be missing. */
  readonly askedAt: number;
  /** When GitHub had answered. */
  readonly checkedAt: number;
}

/** A repo, or an owner's listing, as one credential sees it. */
export interface Scope {
  /** Begins each of its cache keys, and itself begins with the credential's id. */
  readonly key: string;
  readonly credential: Credential;
}

/** How long a caller waits for GitHub before a stale copy stands in. */
const PATIENCE_MS = 1500;

/** Decides whether a copy is fresh, and whether a stale one may stand in. */
export class Freshness {
  readonly #changes = new LRUCache<string, number>({ max: 5000 });
  readonly #pollMs: number;
  readonly #maxStaleMs: number;
  /** How many repos share a quota. */
  watched: () => number = () => 1;

  constructor(
    config: Config,
    private readonly timers: Timers,
  ) {
    this.#pollMs = config.pollSeconds * 1000;
    this.#maxStaleMs = config.maxStaleHours * 3_600_000;
  }

  lifetimeMs({ credential }: Scope, now: number): number {
    return Math.max(this.#pollMs, credential.quota.lastingPollMs(this.watched(), now));
  }

  isFresh(copy: Dated, scope: Scope, now: number): boolean {
    // A copy dated ahead, by a clock that was set back or by another replica's, must expire too.
    const age = Math.abs(now - copy.checkedAt);
    return (age < this.#pollMs || age < this.lifetimeMs(scope, now)) && !this.hasChanged(scope.key, copy);
  }

  /** Notes that what is kept under `key` changed at that time. */
  noteChange(key: string, at: number): void {
    this.#changes.set(key, Math.max(at, this.#changes.peek(key) ?? 0));
  }

  hasChanged(key: string, since: Pick<Dated, "askedAt">): boolean {
    return since.askedAt < (this.#changes.peek(key) ?? 0);
  }

  /**
   * Waits for a refresh and gives its result, or undefined where the stale copy is to be served instead.
   * The copy is looked up late: the refresh may bring one from Redis, or find that access to it is gone.
   */
  async wait<Result>(
    flight: Flight<Result>,
    copy: () => Dated | undefined,
    patienceMs = PATIENCE_MS,
  ): Promise<Result | undefined> {
    const canStandIn = (): boolean => Date.now() - (copy()?.checkedAt ?? Number.NaN) <= this.#maxStaleMs;
    try {
      const isInTime = await this.timers.within(flight.startedAt + patienceMs - Date.now(), flight.done);
      return !isInTime && canStandIn() ? undefined : await flight.done;
    } catch (error) {
      if (isPassing(error) && canStandIn()) return undefined;
      throw error;
    }
  }
}
