import { LRUCache } from "lru-cache";
import { BurnlineError } from "../../shared/errors.js";
import type { Clock } from "./clock.js";
import type { Logger } from "./log.js";

const REPEAT_MS = 60_000;
const MAX_CALLERS = 20;

/** Logs each kind of failure at most once a minute, so that neither an outage nor a caller can flood the log. */
export class ErrorLog {
  readonly #recent: LRUCache<string, true>;
  readonly #recentCallers: LRUCache<string, true>;

  constructor(
    private readonly logger: Logger,
    private readonly clock: Clock,
  ) {
    this.#recent = new LRUCache({ max: 100, ttl: REPEAT_MS, ttlResolution: 0, perf: clock });
    this.#recentCallers = new LRUCache({ max: MAX_CALLERS, ttl: REPEAT_MS, ttlResolution: 0, perf: clock });
  }

  warn(code: string, message: string, subject?: string): void {
    if (this.#shouldLog(code)) this.logger.warn({ code, subject }, message);
  }

  /** Warns of what one address did: once a minute for each, and for a bounded number of addresses a minute. */
  caller(code: string, message: string, address: string): void {
    const recent = this.#recentCallers;
    const key = `${code} ${address}`;
    if (this.clock.closed || recent.has(key)) return;
    recent.purgeStale();
    if (recent.size >= MAX_CALLERS) return;
    recent.set(key, true);
    this.logger.warn({ code, address }, message);
  }

  /** A BurnlineError is a warning; anything else is a bug. `subject` is the repo or owner concerned. */
  failure(error: unknown, subject?: string): void {
    if (error instanceof BurnlineError) this.warn(error.code, error.message, subject);
    else if (this.#shouldLog(String(error))) this.logger.error({ error, subject }, "Something failed unexpectedly.");
  }

  #shouldLog(kind: string): boolean {
    if (this.clock.closed || this.#recent.has(kind)) return false;
    this.#recent.set(kind, true);
    return true;
  }
}
