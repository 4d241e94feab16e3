import { BurnlineError } from "../../shared/errors.js";
import { spellMinute } from "../../shared/words.js";
import type { Reply } from "./transport.js";

/** The share of the hourly limit that is left to the token's other uses. */
const RESERVE = 0.05;
/** Below the 200 calls at which the loader stops reading history, or a long feed would leave none for polls. */
const LARGEST_RESERVE = 100;
/** A smaller limit, such as that without a token, is never plenty. */
const PLENTY_CALLS = 400;
/** A first chart takes a handful of calls, so it may use the reserve, down to this many. */
const LAST_CALLS = 10;
const CALLS_PER_POLL = 3;
const LONGEST_POLL_MS = 15 * 60_000;
const LONGEST_PAUSE_MS = 2 * 3_600_000;
const UNNAMED_PAUSE_MS = 60_000;

const reserveOf = (limit: number): number => Math.min(Math.ceil(limit * RESERVE), LARGEST_RESERVE);

/** What GitHub last said of one credential's rate limit, and whether it asked us to keep away. */
export class Quota {
  #known: { limit: number; remaining: number; resetAt: number } | null = null;
  #pause: { error: BurnlineError; until: number } | null = null;
  #underWay = 0;
  #unnamedLimits = 0;
  #askedInterval = { ms: 0, until: 0 };

  /** Null until GitHub has said, once the hour is over, and where limits are off. */
  get remaining(): number | null {
    return this.#current(Date.now())?.remaining ?? null;
  }

  get isPlentiful(): boolean {
    const known = this.#current(Date.now());
    return !known || known.remaining > Math.max(known.limit / 2, PLENTY_CALLS);
  }

  /** Makes a call, or throws if none may leave. Only GitHub's word lowers the count: a failed call may cost nothing. */
  async spend(mayUseReserve: boolean, call: () => Promise<Reply>): Promise<Reply> {
    this.#check(mayUseReserve);
    this.#underWay++;
    try {
      return await call();
    } finally {
      this.#underWay--;
    }
  }

  #check(mayUseReserve: boolean): void {
    const now = Date.now();
    if (this.#pause && now < this.#pause.until) throw this.#pause.error;
    const known = this.#current(now);
    if (!known) return;
    const reserve = reserveOf(known.limit);
    if (known.remaining - this.#underWay <= (mayUseReserve ? Math.min(LAST_CALLS, Math.floor(reserve / 2)) : reserve)) {
      const until = spellMinute(known.resetAt);
      const message = `GitHub's rate limit is nearly used up, and Burnline leaves the last calls to other uses. Wait until ${until}; a token or an App of its own has a higher limit.`;
      throw new BurnlineError("rate_limited", message, { status: 503, temporary: true, retryAt: known.resetAt });
    }
  }

  note({ status, headers }: Reply): void {
    if (status < 400) this.#unnamedLimits = 0;
    const read = (name: string): number => Number(headers.get(`x-ratelimit-${name}`) ?? Number.NaN);
    const resetAt = Math.min(read("reset") * 1000, Date.now() + LONGEST_PAUSE_MS);
    const known = { limit: read("limit"), remaining: read("remaining"), resetAt };
    if (Object.values(known).every(Number.isFinite)) this.#known = known;
    // Where GitHub names a wait, that goes before its reset time.
    if (known.remaining === 0 && headers.get("retry-after")) this.#known = null;
    const askedMs = Math.min(Number(headers.get("x-poll-interval")) * 1000, LONGEST_POLL_MS);
    if (askedMs > 0) this.#askedInterval = { ms: askedMs, until: Date.now() + LONGEST_POLL_MS };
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

  /**
   * The shortest poll interval: what GitHub asked for, or once half the quota is gone, that at which the rest lasts
   * until it is renewed. With none to spare it is not stretched, so that old copies are marked stale.
   */
  lastingPollMs(repos: number, now: number): number {
    const askedMs = now < this.#askedInterval.until ? this.#askedInterval.ms : 0;
    const known = this.#current(now);
    const spare = known && known.remaining <= known.limit / 2 ? known.remaining - reserveOf(known.limit) : 0;
    if (!known || spare <= 0) return askedMs;
    return Math.max(askedMs, Math.min(((known.resetAt - now) * CALLS_PER_POLL * repos) / spare, LONGEST_POLL_MS));
  }

  #current(now: number): { limit: number; remaining: number; resetAt: number } | null {
    return this.#known && now < this.#known.resetAt ? this.#known : null;
  }
}
