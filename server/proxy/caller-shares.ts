import { LRUCache } from "lru-cache";
import { BurnlineError } from "../../shared/errors.js";
import { spellMinute } from "../../shared/words.js";
import { tooMany } from "../access/rate-limiter.js";
import type { Clock } from "../base/clock.js";
import type { ErrorLog } from "../base/error-log.js";
import type { Credential } from "../github/credentials.js";
import type { Priority } from "../github/priority.js";

const HOUR_MS = 3_600_000;
const SHARE = 0.1;
/** Enough for one chart. With so small a quota, the rate limiter's own prices rise. */
const MIN_CALLS = 100;
/** A caller's calls past this many in a minute give way to those of other viewers. */
const URGENT_CALLS = 30;
const MINUTE_MS = 60_000;

/** Gives each caller of `/github` a tenth of a credential's hourly quota, however proper the URLs that it asks for. */
export class CallerShares {
  /** By credential and caller, the charged calls since `from`, and all calls since `minuteFrom`. */
  readonly #used = new LRUCache<string, { from: number; charged: number; minuteFrom: number; inMinute: number }>({
    max: 10_000,
  });

  constructor(
    private readonly clock: Clock,
    private readonly errorLog: ErrorLog,
  ) {}

  /** Runs a call out of the caller's share, or throws a 429. It is refunded if it `wasFree`, or failed transiently. */
  async run<Result>(
    caller: string,
    { id, quota }: Credential,
    call: (priority: Priority) => Promise<Result>,
    wasFree: (result: Result) => boolean,
  ): Promise<Result> {
    const now = this.clock.now();
    const known = this.#used.get(id + caller);
    const used = known && now - known.from < HOUR_MS ? known : { from: now, charged: 0, minuteFrom: now, inMinute: 0 };
    this.#used.set(id + caller, used);
    const share = Math.max(Math.floor((quota.limit ?? Number.POSITIVE_INFINITY) * SHARE), MIN_CALLS);
    if (used.charged >= share) throw this.#usedUp(caller, share, used.from + HOUR_MS);
    if (now - used.minuteFrom >= MINUTE_MS) Object.assign(used, { minuteFrom: now, inMinute: 0 });
    used.charged++;
    try {
      const result = await call(++used.inMinute > URGENT_CALLS ? "poll" : "waiting");
      if (wasFree(result)) used.charged--;
      return result;
    } catch (error) {
      if (error instanceof BurnlineError && error.temporary) used.charged--;
      throw error;
    }
  }

  #usedUp(caller: string, share: number, until: number): BurnlineError {
    const time = spellMinute(until);
    const logged = `${caller} has used its ${share} calls an hour under /github, and gets 429 until ${time}.`;
    this.errorLog.caller("caller_limited", logged, caller);
    const message = `You have used your ${share} calls to GitHub for this hour. Wait until ${time}; what is cached is still served.`;
    return tooMany(message, until);
  }
}
