import { LRUCache } from "lru-cache";
import { BurnlineError } from "../../shared/errors.js";
import type { Quota } from "../github/quota.js";

const BURST = 200;
const REFILL_MS = 10_000;
/** With fewer calls than this left at GitHub each costs more, so one caller never gets most of what remains. */
const SCARCE_CALLS = 400;

/** In calls. Following GitHub's leads is what clients are meant to do; asking for what does not exist is not. */
export const COST = { call: 1, lead: 0.25, refusal: 3 } as const;

export const tooMany = (message: string, waitMs: number): BurnlineError =>
  new BurnlineError("too_many_requests", message, { status: 429, temporary: true, retryAt: Date.now() + waitMs });

interface Bill {
  readonly caller: string;
  readonly quota: Quota;
  readonly cost: number;
  /** It renews a copy that we hold. Asking for that through an outage must not leave a caller with no budget. */
  readonly isRenewal?: boolean;
}

/** Limits the calls to GitHub that each caller can cause with URLs of its own choosing. */
export class Budgets {
  /** When each caller's budget is full again. */
  readonly #fullAt = new LRUCache<string, number>({ max: 10_000 });

  /**
   * Runs a call at a caller's cost, or refuses it. Nothing is owed for one that `wasFree`, or that a
   * rate limit stopped.
   */
  async spend<Result>(
    { caller, quota, cost, isRenewal }: Bill,
    call: () => Promise<Result>,
    wasFree: (result: Result) => boolean = () => false,
  ): Promise<Result> {
    const scarcity = Math.min(Math.max(1, SCARCE_CALLS / (quota.remaining ?? SCARCE_CALLS)), BURST / 4);
    const charge = (calls: number): void => {
      const fullAt = Math.max(this.#fullAt.get(caller) ?? 0, Date.now());
      this.#fullAt.set(caller, fullAt + calls * scarcity * REFILL_MS);
    };
    const waitMs = (this.#fullAt.get(caller) ?? 0) - Date.now() - BURST * REFILL_MS;
    if (waitMs > 0) {
      const wait = `${Math.ceil(waitMs / 1000)} s`;
      throw tooMany(
        `You have asked for too much that only GitHub can answer. Wait ${wait}; what is cached is still served.`,
        waitMs,
      );
    }
    charge(cost);
    try {
      const result = await call();
      if (wasFree(result)) charge(-cost);
      return result;
    } catch (error) {
      if (error instanceof BurnlineError && !error.temporary) charge(COST.refusal);
      else if (isRenewal || (error instanceof BurnlineError && error.code === "rate_limited")) charge(-cost);
      throw error;
    }
  }
}
