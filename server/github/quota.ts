import { BurnlineError } from "../../shared/errors.js";
import { spellMinute } from "../../shared/words.js";
import type { Clock } from "../base/clock.js";
import type { Priority } from "./priority.js";
import type { GitHubReply } from "./transport.js";

/** The share of the hourly limit that is left to the token's other uses. */
const RESERVE = 0.05;
/** The loader stops reading history with 200 calls left. The reserve is smaller, so that some remain for polls. */
const MAX_RESERVE = 100;
/** With this few calls left, as always without a token, the quota does not count as plentiful. */
const PLENTY_CALLS = 400;
/** A first chart takes a handful of calls, so it may use the reserve, down to this many. */
const LAST_CALLS = 10;
/** Bulk reading leaves half. The rest of this share is for queries in flight, which can cost several points each. */
const NOT_FOR_BULK = 0.51;
const CALLS_PER_POLL = 3;
const MAX_POLL_MS = 15 * 60_000;
const HOUR_MS = 3_600_000;
const MAX_PAUSE_MS = 2 * HOUR_MS;
const DEFAULT_PAUSE_MS = 60_000;

export interface Spender {
  readonly priority: Priority;
  readonly mayUseReserve: boolean;
}

const reserveOf = (limit: number): number => Math.min(Math.ceil(limit * RESERVE), MAX_RESERVE);

/** One credential's rate limit as GitHub last reported it, and any pause that GitHub asked for. */
export class Quota {
  #known: { limit: number; remaining: number; resetAt: number } | null = null;
  #pause: { error: BurnlineError; until: number } | null = null;
  #inFlight = 0;
  #defaultPauses = 0;
  #askedInterval = { ms: 0, until: 0 };

  constructor(private readonly clock: Clock) {}

  /** Null before GitHub's first reply, after the reset time, and where rate limits are off. */
  get remaining(): number | null {
    return this.#current(this.clock.now())?.remaining ?? null;
  }

  get limit(): number | null {
    return this.#known?.limit ?? null;
  }

  get isPlentiful(): boolean {
    const known = this.#current(this.clock.now());
    return !known || known.remaining > Math.max(known.limit / 2, PLENTY_CALLS);
  }

  /** True if the half that bulk reading may use is running out well before the hour is, so what can wait should. */
  get isBulkAhead(): boolean {
    const now = this.clock.now();
    const known = this.#current(now);
    return known !== null && (2 * known.remaining) / known.limit - 1 < (known.resetAt - now) / (2 * HOUR_MS);
  }

  /** Makes a call, or throws if the quota forbids it. Only GitHub's headers lower the count, as a failed call may be free. */
  async spend(spender: Spender, call: () => Promise<GitHubReply>): Promise<GitHubReply> {
    this.check(spender);
    this.#inFlight++;
    try {
      return await call();
    } finally {
      this.#inFlight--;
    }
  }

  throwIfPaused(): void {
    if (this.#pause && this.clock.now() < this.#pause.until) throw this.#pause.error;
  }

  /** Throws if the quota forbids this call. */
  check({ priority, mayUseReserve }: Spender): void {
    this.throwIfPaused();
    const known = this.#current(this.clock.now());
    if (!known) return;
    if (priority === "bulk" && known.remaining - this.#inFlight <= Math.ceil(known.limit * NOT_FOR_BULK)) {
      const message = `Reading ahead goes on at ${spellMinute(known.resetAt)}, as it leaves half of GitHub's rate limit to viewers. A plan that is opened is read at once.`;
      throw new BurnlineError("bulk_paused", message, { status: 503, temporary: true, retryAt: known.resetAt });
    }
    const reserve = reserveOf(known.limit);
    if (known.remaining - this.#inFlight <= (mayUseReserve ? Math.min(LAST_CALLS, Math.floor(reserve / 2)) : reserve)) {
      const until = spellMinute(known.resetAt);
      const message = `GitHub's rate limit is nearly used up, and Burnline leaves the last calls to other uses. Wait until ${until}; a token or an App of its own has a higher limit.`;
      throw new BurnlineError("rate_limited", message, { status: 503, temporary: true, retryAt: known.resetAt });
    }
  }

  /** Reads the rate-limit headers of a reply. */
  update({ status, headers }: GitHubReply): void {
    if (status < 400) this.#defaultPauses = 0;
    const read = (name: string): number => Number(headers.get(`x-ratelimit-${name}`) ?? Number.NaN);
    const resetAt = Math.min(read("reset") * 1000, this.clock.now() + MAX_PAUSE_MS);
    const known = { limit: read("limit"), remaining: read("remaining"), resetAt };
    if (Object.values(known).every(Number.isFinite)) this.#known = known;
    // Retry-After takes precedence over the reset time.
    if (known.remaining === 0 && headers.get("retry-after")) this.#known = null;
    const askedMs = Math.min(Number(headers.get("x-poll-interval")) * 1000, MAX_POLL_MS);
    if (askedMs > 0) this.#askedInterval = { ms: askedMs, until: this.clock.now() + MAX_POLL_MS };
  }

  /** Until then, every call fails with `error` without being sent. */
  pause(error: BurnlineError, until: number): void {
    // The error that this pause itself throws must not extend it.
    if (error === this.#pause?.error) return;
    const bounded = Math.min(until, this.clock.now() + MAX_PAUSE_MS);
    if (bounded > (this.#pause?.until ?? 0)) this.#pause = { error, until: bounded };
  }

  /** For a rate limit without Retry-After, GitHub's docs ask for a minute's wait, growing if it happens again. */
  nextDefaultPauseMs(): number {
    const isSameBurst = this.#pause !== null && this.clock.now() < this.#pause.until;
    return isSameBurst ? 0 : Math.min(DEFAULT_PAUSE_MS * 2 ** this.#defaultPauses++, MAX_POLL_MS);
  }

  /**
   * The shortest interval at which this many repos may be polled: GitHub's `X-Poll-Interval`, or once half the quota
   * is used, the interval at which the rest lasts until the reset. With no calls to spare it is not stretched, so that
   * polls fail and old data is marked stale.
   */
  minPollMs(repos: number): number {
    const now = this.clock.now();
    const askedMs = now < this.#askedInterval.until ? this.#askedInterval.ms : 0;
    const known = this.#current(now);
    const spare = known && known.remaining <= known.limit / 2 ? known.remaining - reserveOf(known.limit) : 0;
    if (!known || spare <= 0) return askedMs;
    return Math.max(askedMs, Math.min(((known.resetAt - now) * CALLS_PER_POLL * repos) / spare, MAX_POLL_MS));
  }

  #current(now: number): { limit: number; remaining: number; resetAt: number } | null {
    return this.#known && now < this.#known.resetAt ? this.#known : null;
  }
}
