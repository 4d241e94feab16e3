import { BurnlineError } from "../../shared/errors.js";
import type { Fetch } from "../../shared/github/fetch.js";
import type { Clock } from "../base/clock.js";

/** Long enough for a queue of calls to drain, and shorter than the first back-off. */
const OPEN_MS = 400;

/**
 * After a timeout, fails further calls at once for a moment. A repo's calls run one after another,
 * so while GitHub hangs each caller would otherwise wait out the timeouts of all who came before.
 */
export function withCircuitBreaker(fetch: Fetch, clock: Clock): Fetch {
  let timeout: { error: BurnlineError; at: number } | undefined;
  return async (url, init) => {
    // A GraphQL query that times out was too large, which says nothing about other calls.
    if (init.body) return fetch(url, init);
    if (timeout && Math.abs(clock.now() - timeout.at) < OPEN_MS) throw timeout.error;
    try {
      return await fetch(url, init);
    } catch (error) {
      if (error instanceof BurnlineError && error.code === "timeout") timeout = { error, at: clock.now() };
      throw error;
    }
  };
}
