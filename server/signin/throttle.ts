import { LRUCache } from "lru-cache";
import { tooMany } from "../access/rate-limiter.js";
import type { Clock } from "../base/clock.js";

/** A token bucket for each key. The returned function takes one token, or throws a 429 that begins with `problem`. */
export function throttle(burst: number, refillMs: number, problem: string, clock: Clock): (key: string) => void {
  const fullAts = new LRUCache<string, number>({ max: 10_000 });
  return (key) => {
    const now = clock.now();
    const fullAt = Math.max(fullAts.get(key) ?? 0, now) + refillMs;
    const waitMs = fullAt - now - burst * refillMs;
    if (waitMs > 0) throw tooMany(`${problem} Wait a minute, then try again.`, now + waitMs);
    fullAts.set(key, fullAt);
  };
}
