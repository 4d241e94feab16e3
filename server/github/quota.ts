import { BurnlineError } from "../../shared/errors.js";
import type { Reply } from "./transport.js";

/** The share of the hourly limit that is left to the token's other uses. */
const RESERVE = 0.05;
/** A first chart takes a handful of calls, so it may use the reserve, down to this many. */
const LAST_CALLS = 10;
const CALLS_PER_POLL = 3;
const LONGEST_POLL_MS = 15 * 60_000;
const LONGEST_PAUSE_MS = 2 * 3_600_000;
const UNNAMED_PAUSE_MS = 60_000;

/** What GitHub last said of one credential's rate limit, and whether it asked us to keep away. */
export class Quota {
  #known: { limit: number; remaining: number; resetAt: number } | null = null;
  #pause: { error: BurnlineError; until: number } | null = null;
  #unnamedLimits = 0;

  /** Null until GitHub has said, once the hour is over, and where limits are off. */
  get remaining(): number | null {
    return this.#current(Date.now())?.remaining ?? null;
  }

  /** Counts a call that is about to leave. Throws if it must not. */
  take(mayUseReserve: boolean): void {
    const now = Date.now();
    if (this.#pause && now < this.#pause.until) throw this.#pause.error;
    const known = this.#current(now);
    if (!known) return;
    const reserve = Math.ceil(known.limit * RESERVE);
    if (known.remaining <= (mayUseReserve ? Math.min(LAST_CALLS, Math.floor(reserve / 2)) : reserve)) {
      const until = new Date(known.resetAt).toISOString();
      const message = `GitHub's rate limit is nearly used up, and Burnline leaves the last calls to other uses. Wait until ${until}; a token or an App of its own has a higher limit.`;
      throw new BurnlineError("rate_limited", message, { status: 503, temporary: true, retryAt: known.resetAt });
    }
    known.remaining--;
  }

  note({ status, headers }: Reply): void {
    if (status < 400) this.#unnamedLimits = 0;
    const read = (name: string): number => Number(headers.get(`x-ratelimit-${name}`) ?? Number.NaN);
    const resetAt = Math.min(read("reset") * 1000, Date.now() + LONGEST_PAUSE_MS);
    const known = { limit: read("limit"), remaining: read("remaining"), resetAt };
    if (Object.values(known).every(Number.isFinite)) this.#known = known;
  }

  /** No call leaves before `until`; each fails with `error` instead. */
  pause(error: BurnlineError, until: number): void {
    // A refusal that this pause itself gave must not lengthen it.
    if (error === this.#pause?.error) return;
    const bounded = Math.min(until, Date.now() + LONGEST_PAUSE_MS);
    if (bounded > (this.#pause?.until ?? 0)) this.#pause = { error, until: bounded };
  }

  /** After a limit that names no time GitHub asks for a minute's wait, growing if it happens again. */
  nextUnnamedPauseMs(): number {
    const isSameBurst = this.#pause !== null && Date.now() < this.#pause.until;
    return isSameBurst ? 0 : Math.min(UNNAMED_PAUSE_MS * 2 ** this.#unnamedLimits++, LONGEST_POLL_MS);
  }

  /** Once half the quota is gone: the poll interval at which the rest lasts until it is renewed. Else 0. */
  lastingPollMs(repos: number, now: number): number {
    const known = this.#current(now);
    if (!known || known.remaining > known.limit / 2) return 0;
    const spare = Math.max(1, known.remaining - known.limit * RESERVE);
    return Math.min(((known.resetAt - now) * CALLS_PER_POLL * repos) / spare, LONGEST_POLL_MS);
  }

  #current(now: number): { limit: number; remaining: number; resetAt: number } | null {
    return this.#known && now < this.#known.resetAt ? this.#known : null;
  }
}
