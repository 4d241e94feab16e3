import type { Clock } from "../base/clock.js";
import { LIMITS } from "../base/limits.js";
import type { Priority } from "./priority.js";

/** A call that has been sent. */
export interface SentCall {
  readonly endpoint: string;
  readonly sentAt: number;
}

const WINDOW_MS = 60_000;
/** GitHub gives up on a call after this long. */
const LONGEST_MS = 10_000;
/** What is assumed of a call until some have been timed. */
const FIRST_GUESS_MS = 500;
/** The weight of the latest call in the moving average. */
const SMOOTHING = 0.2;
/** A first chart takes about this many calls, one after another. */
const CALLS_PER_READ = 4;
const GRAPHQL = "/graphql";

/** GitHub allows 90 s of response time a minute, and to each endpoint 900 calls, or 2,000 for GraphQL. */
const ALLOWED = {
  waiting: { responseMs: 90_000, shareOfCalls: 1, atOnce: LIMITS.concurrentCalls },
  poll: { responseMs: 90_000, shareOfCalls: 0.9, atOnce: 8 },
  bulk: { responseMs: 80_000, shareOfCalls: 0.8, atOnce: 6 },
} as const;
const callsPerMinute = (endpoint: string): number => (endpoint === GRAPHQL ? 2000 : 900);

/** A path without its names and numbers. */
export const endpointOf = ({ pathname }: URL): string =>
  pathname.endsWith(GRAPHQL) && !pathname.includes("/repos/")
    ? GRAPHQL
    : pathname.replace(/\/repos\/[^/]+\/[^/]+|\/repositories\/\d+/, "/repo").replace(/\/\d+/g, "/n");

/** One credential's calls of the last minute, held against GitHub's secondary rate limits, which it does not report. */
export class SecondaryLimits {
  readonly #inFlight = new Set<SentCall>();
  /** Oldest first. */
  readonly #ended: { readonly endpoint: string; readonly at: number; readonly ms: number }[] = [];
  /** By endpoint, the calls that are in flight or ended within the minute. */
  readonly #counts = new Map<string, number>();
  readonly #meanMs = { rest: FIRST_GUESS_MS, graphql: FIRST_GUESS_MS };
  #usedMs = 0;

  constructor(private readonly clock: Clock) {}

  /** The response time of the calls that ended within the last minute. */
  get usedMs(): number {
    this.#forgetOld();
    return this.#usedMs;
  }

  /** How long a call takes at present; by default one to REST. */
  meanMs(endpoint = ""): number {
    return this.#meanMs[endpoint === GRAPHQL ? "graphql" : "rest"];
  }

  /**
   * Whether one more call may be sent now. Background work must fit even if every call takes as long as it can, which
   * leaves the minute's last 10 s to those who wait. Their calls must fit at twice the usual time.
   */
  allows(priority: Priority, endpoint: string): boolean {
    const { responseMs, shareOfCalls, atOnce } = ALLOWED[priority];
    const now = this.clock.now();
    const expectedMs = (call: SentCall): number =>
      priority === "waiting"
        ? Math.min(Math.max(2 * this.meanMs(call.endpoint), now - call.sentAt), LONGEST_MS)
        : LONGEST_MS;
    const calls = [...this.#inFlight, { endpoint, sentAt: now }];
    return (
      calls.length <= atOnce &&
      calls.reduce((sum, call) => sum + expectedMs(call), this.usedMs) <= responseMs &&
      (this.#counts.get(endpoint) ?? 0) < callsPerMinute(endpoint) * shareOfCalls
    );
  }

  /** How long until the minute has room for this many first charts, beside one for each call in flight. At most a minute. */
  waitMsFor(reads: number, endpoint: string): number {
    const calls = (reads + this.#inFlight.size) * CALLS_PER_READ;
    let excessMs = this.usedMs + calls * this.meanMs(endpoint) - ALLOWED.waiting.responseMs;
    let excessCalls = (this.#counts.get(endpoint) ?? 0) + 1 - callsPerMinute(endpoint);
    if (excessMs <= 0 && excessCalls <= 0) return 0;
    for (const ended of this.#ended) {
      excessMs -= ended.ms;
      if (ended.endpoint === endpoint) excessCalls--;
      if (excessMs <= 0 && excessCalls <= 0) return ended.at + WINDOW_MS - this.clock.now();
    }
    return WINDOW_MS;
  }

  start(endpoint: string): SentCall {
    const call = { endpoint, sentAt: this.clock.now() };
    this.#inFlight.add(call);
    this.#count(endpoint, 1);
    return call;
  }

  /** GitHub answers even a call that it gives up on, so one without a reply was lost on the way and took none of its time. */
  end(call: SentCall, wasAnswered: boolean): void {
    const { endpoint, sentAt } = call;
    this.#inFlight.delete(call);
    if (!wasAnswered) {
      this.#count(endpoint, -1);
      return;
    }
    const at = this.clock.now();
    const ms = Math.min(Math.max(Math.round(at - sentAt), 0), LONGEST_MS);
    this.#ended.push({ endpoint, at, ms });
    this.#usedMs += ms;
    this.#meanMs[endpoint === GRAPHQL ? "graphql" : "rest"] += SMOOTHING * (ms - this.meanMs(endpoint));
  }

  #forgetOld(): void {
    const now = this.clock.now();
    // Calls dated in the future, by a clock that was set back, must be forgotten too.
    for (let old = this.#ended[0]; old && Math.abs(now - old.at) >= WINDOW_MS; old = this.#ended[0]) {
      this.#ended.shift();
      this.#usedMs -= old.ms;
      this.#count(old.endpoint, -1);
    }
  }

  #count(endpoint: string, change: number): void {
    const count = (this.#counts.get(endpoint) ?? 0) + change;
    if (count > 0) this.#counts.set(endpoint, count);
    else this.#counts.delete(endpoint);
  }
}
