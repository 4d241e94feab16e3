import { LRUCache } from "lru-cache";
import { BurnlineError } from "../../shared/errors.js";
import { isDeferred } from "../../shared/github/deferred.js";
import type { Clock } from "./clock.js";

/** One run of some work, shared by all who asked for it. */
export interface Flight<Result> {
  readonly done: Promise<Result>;
  readonly startedAt: number;
}

export interface BackoffOptions {
  /** How long a permanent error, such as a 404, is cached. Transient errors back off exponentially instead. */
  readonly permanentErrorMs: number;
  /** Called once for each failure, however many callers share it. */
  onFailure(error: unknown, key: string): void;
}

interface Failure<Result> extends Flight<Result> {
  /** Failures in a row. */
  readonly count: number;
  readonly retryAt: number;
  readonly isTransient: boolean;
}

const FIRST_BACKOFF_MS = 1000;
const MAX_BACKOFF_MS = 10_000;
const MAX_PERMANENT_ERROR_MS = 5 * 60_000;

/** For `catch`, where the caller can go on with what has been read. Unlike `isTransient`, it does not excuse a bug. */
export function ignoreTemporary(error: unknown): void {
  if (!(error instanceof BurnlineError && error.temporary)) throw error;
}

/** True for an error that says nothing against cached data: an outage, a rate limit, or a bug of ours. */
export const isTransient = (error: unknown): boolean => !(error instanceof BurnlineError) || error.temporary;

/** Merges concurrent calls that have the same key. With `backoff`, a failure is cached until its back-off ends. */
export class SingleFlight<Result> {
  readonly #inFlight = new Map<string, Flight<Result>>();
  readonly #failures: LRUCache<string, Failure<Result>> | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly backoff?: BackoffOptions,
  ) {
    this.#failures = backoff && new LRUCache({ max: 2000 });
  }

  run(key: string, work: () => Promise<Result>): Flight<Result> {
    const startedAt = this.clock.now();
    const failure = this.#failures?.get(key);
    const shared = this.#inFlight.get(key) ?? (failure && startedAt < failure.retryAt ? failure : undefined);
    if (shared) return shared;
    const flight = { startedAt, done: work() };
    this.#inFlight.set(key, flight);
    flight.done.then(
      () => {
        this.#inFlight.delete(key);
        this.#failures?.delete(key);
      },
      (error: unknown) => {
        this.#inFlight.delete(key);
        this.#cacheFailure(key, flight, error, (failure?.count ?? 0) + 1);
      },
    );
    return flight;
  }

  /** When work that failed may be tried again; undefined if it has not failed. */
  retryAt(key: string): number | undefined {
    return this.#failures?.peek(key)?.retryAt;
  }

  /** For when GitHub reports a change: what gave a 404 may exist now. */
  forgetPermanentErrors(keyPrefix: string): void {
    for (const [key, failure] of [...(this.#failures ?? [])]) {
      if (!failure.isTransient && key.startsWith(keyPrefix)) this.#failures?.delete(key);
    }
  }

  #cacheFailure(key: string, flight: Flight<Result>, error: unknown, count: number): void {
    // A 429 is about one caller's own rate limit, so the next caller must not inherit it.
    if (!this.backoff || (error instanceof BurnlineError && error.status === 429)) return;
    if (isDeferred(error)) {
      this.backoff.onFailure(error, key);
      return;
    }
    const now = this.clock.now();
    // GitHub's Retry-After is not read here: the client refuses calls by itself until that time.
    const backoffMs = Math.min(FIRST_BACKOFF_MS * 2 ** (count - 1), MAX_BACKOFF_MS);
    const retryAt = isTransient(error)
      ? Math.max(flight.startedAt + backoffMs, now + FIRST_BACKOFF_MS / 2)
      : now + Math.min(this.backoff.permanentErrorMs, MAX_PERMANENT_ERROR_MS);
    this.#failures?.set(key, { ...flight, count, retryAt, isTransient: isTransient(error) });
    this.backoff.onFailure(error, key);
  }
}
