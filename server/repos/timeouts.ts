import { BurnlineError } from "../../shared/errors.js";
import type { Fetch } from "../../shared/github/fetch.js";

/** Long enough for a queue to empty, and shorter than the first back-off. */
const SHARED_MS = 400;

/**
 * A repo's calls queue up. When one times out, those queued behind it fail with it,
 * or in a hang each caller would wait out the timeouts of all who came before.
 */
export function sharingTimeouts(fetch: Fetch): Fetch {
  let last: { error: BurnlineError; at: number } | undefined;
  return async (url, init) => {
    if (last && Math.abs(Date.now() - last.at) < SHARED_MS) throw last.error;
    try {
      return await fetch(url, init);
    } catch (error) {
      if (error instanceof BurnlineError && error.code === "timeout") last = { error, at: Date.now() };
      throw error;
    }
  };
}
