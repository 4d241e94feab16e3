import { LRUCache } from "lru-cache";
import { BurnlineError } from "../../shared/errors.js";
import type { Clock } from "../base/clock.js";
import type { ErrorLog } from "../base/error-log.js";
import type { Quota } from "../github/quota.js";

/** A caller's bucket holds this many calls, and gains one every REFILL_MS. */
const BURST = 200;
const REFILL_MS = 10_000;
/** With fewer calls than this left at GitHub each costs more, so one caller never gets most of what remains. */
const SCARCE_CALLS = 400;

export const COST = {
  call: 1,
  /** A page or an item that one of GitHub's own responses pointed to. */
  linkedCall: 0.25,
  /** Added when GitHub answers with a permanent error, such as a 404. */
  errorPenalty: 3,
} as const;

export const tooMany = (message: string, retryAt: number): BurnlineError =>
  new BurnlineError("too_many_requests", message, { status: 429, temporary: true, retryAt });

interface Charge {
  readonly caller: string;
  readonly quota: Quota;
  readonly cost: number;
  /** The call revalidates a cached response. If it fails it is refunded, so that an outage does not empty the bucket. */
  readonly isRevalidation?: boolean;
}

/** A token bucket for each caller, which limits the calls to GitHub that it can cause with URLs of its own choosing. */
export class RateLimiter {
  /** When each caller's bucket is full again. */
  readonly #fullAt = new LRUCache<string, number>({ max: 10_000 });

  constructor(
    private readonly clock: Clock,
    private readonly errorLog: ErrorLog,
  ) {}

  /** Runs a call at the caller's cost, or throws a 429. It is refunded if it `wasFree`, or if GitHub rate-limited it. */
  async run<Result>(
    { caller, quota, cost, isRevalidation }: Charge,
    call: () => Promise<Result>,
    wasFree: (result: Result) => boolean = () => false,
  ): Promise<Result> {
    const scarcity = Math.min(Math.max(1, SCARCE_CALLS / (quota.remaining ?? SCARCE_CALLS)), BURST / 4);
    const charge = (calls: number): void => {
      const fullAt = Math.max(this.#fullAt.get(caller) ?? 0, this.clock.now());
      this.#fullAt.set(caller, fullAt + calls * scarcity * REFILL_MS);
    };
    const waitMs = (this.#fullAt.get(caller) ?? 0) - this.clock.now() - BURST * REFILL_MS;
    if (waitMs > 0) {
      const message = `${caller} has used up its calls to GitHub for URLs of its own choosing, and gets 429.`;
      this.errorLog.caller("caller_limited", message, caller);
      const wait = `${Math.ceil(waitMs / 1000)} s`;
      throw tooMany(
        `You have asked for too much that only GitHub can answer. Wait ${wait}; what is cached is still served.`,
        this.clock.now() + waitMs,
      );
    }
    charge(cost);
    try {
      const result = await call();
      if (wasFree(result)) charge(-cost);
      return result;
    } catch (error) {
      if (error instanceof BurnlineError && !error.temporary) charge(COST.errorPenalty);
      else if (isRevalidation || (error instanceof BurnlineError && error.code === "rate_limited")) charge(-cost);
      throw error;
    }
  }
}
