import PQueue from "p-queue";
import { BurnlineError } from "../../shared/errors.js";
import { type Clock, stopping } from "../base/clock.js";
import type { ErrorLog } from "../base/error-log.js";

export interface QueueLimits {
  /** How many tasks may be waiting or running. */
  readonly length: number;
  /** How many of those may be one caller's. */
  readonly perCaller: number;
  /** How long a task may wait for its turn. */
  readonly waitMs: number;
  /** The share of the time that tasks may take, once they have used up `burstMs` beyond it. Default: all. */
  readonly duty?: { readonly share: number; readonly burstMs: number };
}

/** Who wants a task done. */
export interface Requester {
  /** An IP address, or the name of a part of the server. */
  readonly caller?: string;
  /** Aborted once the result is no longer wanted. */
  readonly signal?: AbortSignal;
}

const RETRY_MS = 5000;

/** Runs tasks one at a time. A caller's first task goes before another's second, so nobody waits behind a flood. */
export class TaskQueue {
  readonly #queue = new PQueue({ concurrency: 1 });
  readonly #countByCaller = new Map<string, number>();
  /** A token bucket of running time: when it is full again. */
  #fullAt = 0;
  #length = 0;

  constructor(
    private readonly limits: QueueLimits,
    private readonly deps: { readonly clock: Clock; readonly errorLog: ErrorLog },
  ) {}

  get length(): number {
    return this.#length;
  }

  /**
   * Throws a 503 if the queue is full or too slow. `signal` drops a task that is waiting, but one that has begun runs
   * to its end: replacing a worker costs more than most tasks do.
   */
  async run<Result>(task: () => Promise<Result>, { caller = "", signal }: Requester = {}): Promise<Result> {
    const { limits } = this;
    signal?.throwIfAborted();
    const ahead = this.#countByCaller.get(caller) ?? 0;
    if (this.#length >= limits.length || ahead >= limits.perCaller) throw this.#busy(caller);

    const waiting = new AbortController();
    const drop = (): void => waiting.abort(signal?.reason);
    signal?.addEventListener("abort", drop);
    const cancelTimeout = this.deps.clock.after(
      limits.waitMs,
      () => waiting.abort(this.#busy(caller)),
      () => waiting.abort(stopping()),
    );
    const stopWaiting = (): void => {
      cancelTimeout();
      signal?.removeEventListener("abort", drop);
    };
    const start = (): Promise<Result> => {
      stopWaiting();
      const startedAt = this.deps.clock.now();
      return task().finally(() => this.#charge(startedAt));
    };
    this.#count(caller, 1);
    try {
      return await this.#queue.add(start, { priority: -ahead, signal: waiting.signal });
    } finally {
      stopWaiting();
      this.#count(caller, -1);
    }
  }

  #count(caller: string, change: number): void {
    const count = (this.#countByCaller.get(caller) ?? 0) + change;
    if (count > 0) this.#countByCaller.set(caller, count);
    else this.#countByCaller.delete(caller);
    this.#length += change;
  }

  /** Pauses the queue for as long as tasks have overdrawn their share of the time. */
  #charge(startedAt: number): void {
    const { duty, waitMs } = this.limits;
    if (!duty) return;
    const { clock } = this.deps;
    const now = clock.now();
    const cost = (now - startedAt) / duty.share;
    const burst = duty.burstMs / duty.share;
    // The upper bound keeps a clock that jumps from pausing the queue for hours.
    this.#fullAt = Math.min(Math.max(this.#fullAt, startedAt) + cost, now + burst + waitMs);
    const pauseMs = this.#fullAt - now - burst;
    if (pauseMs <= 0) return;
    this.#queue.pause();
    clock.after(pauseMs, () => this.#queue.start());
  }

  #busy(caller: string): BurnlineError {
    const { clock, errorLog } = this.deps;
    const message = "Too many charts are waiting to be drawn. Try again shortly; what is cached is still served.";
    errorLog.warn("render_busy", message, caller || undefined);
    return new BurnlineError("render_busy", message, { status: 503, temporary: true, retryAt: clock.now() + RETRY_MS });
  }
}
