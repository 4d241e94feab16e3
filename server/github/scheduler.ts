import { LRUCache } from "lru-cache";
import PQueue from "p-queue";
import { BurnlineError } from "../../shared/errors.js";
import { type Clock, stopping } from "../base/clock.js";
import { LIMITS } from "../base/limits.js";
import { PRIORITIES, type Priority, type PriorityOption, priorityOf } from "./priority.js";
import { endpointOf, SecondaryLimits } from "./secondary-limits.js";

export interface ScheduledCall {
  /** The repo or owner. */
  readonly subject: string;
  readonly url: URL;
  readonly priority: PriorityOption;
}

interface Queued {
  readonly id: string;
  readonly endpoint: string;
  readonly option: PriorityOption;
  readonly abort: AbortController;
  priority: Priority;
  /** When it got that priority. */
  since: number;
}

/** While calls are queued, the limits are looked at again this often. */
const TICK_MS = 100;
/** A call this soon after a reply about the same repo carries on a read that was already let in. */
const SAME_READ_MS = 1000;
const MIN_RETRY_MS = 2000;
/** Polls of open pages are spaced so that they take at most this share of each second, or 40 s a minute. */
const POLL_SHARE = 2 / 3;
const CALLS_PER_QUIET_POLL = 2;

const rankOf = (priority: Priority): number => -PRIORITIES.indexOf(priority);

/** One credential's queue of calls to GitHub: the most urgent first, and all within the secondary rate limits. */
export class Scheduler {
  /** It is paused whenever the limits hold back its first call. */
  readonly #queue = new PQueue({ concurrency: LIMITS.concurrentCalls, autoStart: false });
  /** What is in the queue, in its order. */
  readonly #queued: Record<Priority, Set<Queued>> = { waiting: new Set(), poll: new Set(), bulk: new Set() };
  readonly #limits: SecondaryLimits;
  readonly #justAnswered: LRUCache<string, true>;
  #lastId = 0;
  #isTicking = false;

  constructor(
    private readonly clock: Clock,
    /** False for a command, whose user would rather wait than try again. */
    private readonly mayRefuse = true,
  ) {
    this.#limits = new SecondaryLimits(clock);
    this.#justAnswered = new LRUCache({ max: 1000, ttl: SAME_READ_MS, ttlResolution: 0, perf: clock });
  }

  /** GitHub's response time over the last minute. */
  get responseSeconds(): number {
    return this.#limits.usedMs / 1000;
  }

  countQueued(priority: Priority): number {
    return this.#queued[priority].size;
  }

  /** The shortest interval at which this many repos may be polled. One repo's calls take turns, so alone it always fits. */
  minPollMs(repos: number): number {
    return (Math.max(repos - 1, 0) * CALLS_PER_QUIET_POLL * this.#limits.meanMs()) / POLL_SHARE;
  }

  /** Calls `send` when its turn has come. Throws `busy` if that would take too long. */
  async run<Reply>({ subject, url, priority: option }: ScheduledCall, send: () => Promise<Reply>): Promise<Reply> {
    const call: Queued = {
      id: String(++this.#lastId),
      endpoint: endpointOf(url),
      option,
      abort: new AbortController(),
      priority: priorityOf(option),
      since: this.clock.now(),
    };
    if (this.mayRefuse && !this.#hasRoom(call, subject)) throw this.#busy(call);
    this.#queue.pause();
    this.#queued[call.priority].add(call);
    const options = { id: call.id, priority: rankOf(call.priority), signal: call.abort.signal };
    const reply = this.#queue.add(() => this.#send(call, subject, send), options);
    this.#release();
    this.#tickSoon();
    return reply;
  }

  /** Reads each queued call's priority again. */
  reprioritise(): void {
    for (const call of this.#all()) {
      const priority = priorityOf(call.option);
      if (priority === call.priority) continue;
      this.#queued[call.priority].delete(call);
      this.#queued[priority].add(Object.assign(call, { priority, since: this.clock.now() }));
      this.#queue.setPriority(call.id, rankOf(priority));
    }
    this.#release();
  }

  async #send<Reply>(call: Queued, subject: string, send: () => Promise<Reply>): Promise<Reply> {
    this.#queued[call.priority].delete(call);
    const sent = this.#limits.start(call.endpoint);
    // The queue starts its next call as soon as this function yields.
    if (!this.#mayStartNext()) this.#queue.pause();
    let wasAnswered = false;
    try {
      const reply = await send();
      wasAnswered = true;
      this.#justAnswered.set(subject, true);
      return reply;
    } finally {
      this.#limits.end(sent, wasAnswered);
      this.#release();
    }
  }

  #mayStartNext(): boolean {
    const [next] = PRIORITIES.map((priority) => this.#queued[priority]).find(({ size }) => size > 0) ?? [];
    return next !== undefined && this.#limits.allows(next.priority, next.endpoint);
  }

  #release(): void {
    if (this.#mayStartNext()) this.#queue.start();
    else this.#queue.pause();
  }

  #hasRoom({ priority, endpoint }: Queued, subject: string): boolean {
    const ahead = this.countQueued(priority);
    if (priority !== "waiting") return ahead < LIMITS.queuedInBackground;
    if (ahead === 0 && this.#limits.allows(priority, endpoint)) return true;
    // To refuse a read half way would waste the calls that it has made.
    if (this.#justAnswered.has(subject)) return ahead < 2 * LIMITS.queuedCalls;
    const waitMs = this.#limits.waitMsFor(ahead + 1, endpoint);
    return ahead < LIMITS.queuedCalls && waitMs < LIMITS.queuedMs;
  }

  #busy({ endpoint }: Queued): BurnlineError {
    const waitMs = Math.max(this.#limits.waitMsFor(this.countQueued("waiting") + 1, endpoint), MIN_RETRY_MS);
    const message = `Burnline is reading as much as it may at once, and has no room for this yet. Try again in ${Math.ceil(waitMs / 1000)} s.`;
    return new BurnlineError("busy", message, { status: 503, temporary: true, retryAt: this.clock.now() + waitMs });
  }

  #tickSoon(): void {
    if (this.#isTicking || this.#queue.size === 0) return;
    this.#isTicking = true;
    const tick = (): void => {
      this.#isTicking = false;
      this.reprioritise();
      const overdue = [...this.#queued.waiting].filter(({ since }) => this.clock.now() - since >= LIMITS.queuedMs);
      if (this.mayRefuse) this.#drop(overdue, (call) => this.#busy(call));
      this.#tickSoon();
    };
    this.clock.after(TICK_MS, tick, () => {
      this.#isTicking = false;
      this.#drop(this.#all(), stopping);
    });
  }

  #drop(calls: readonly Queued[], error: (call: Queued) => BurnlineError): void {
    this.#queue.pause();
    for (const call of calls) {
      this.#queued[call.priority].delete(call);
      call.abort.abort(error(call));
    }
    this.#release();
  }

  #all(): Queued[] {
    return PRIORITIES.flatMap((priority) => [...this.#queued[priority]]);
  }
}
