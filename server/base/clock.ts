import { BurnlineError } from "../../shared/errors.js";

export const stopping = (): BurnlineError =>
  new BurnlineError("stopping", "Burnline is shutting down. Try again shortly.", { status: 503 });

/** The server's only reading of the system clock. Everything else is handed a Clock. */
export const systemTime = (): number => Date.now();

/** The time, and every timer of one server, so that closing the server leaves no timer behind. */
export class Clock {
  /** Each pending timer, with its `onClose` callback. */
  readonly #timers = new Map<NodeJS.Timeout, (() => void) | undefined>();
  closed = false;

  constructor(
    /** Epoch milliseconds. Cache ages, timeouts and rate limits use this. */
    readonly now: () => number = systemTime,
    /** The time that Snapshots and Reports are dated by. It differs from `now` in a replay, where it stands still. */
    readonly reportTime: () => number = now,
  ) {}

  /** Calls `run` after `ms`, or `onClose` if the clock is closed first. Returns a function that cancels both. */
  after(ms: number, run: () => void, onClose?: () => void): () => void {
    if (this.closed) {
      onClose?.();
      return () => {};
    }
    const cancel = (): void => {
      clearTimeout(timer);
      this.#timers.delete(timer);
    };
    const fire = (): void => {
      cancel();
      run();
    };
    // Node fires a timer at once if its delay does not fit in 32 bits.
    const timer = setTimeout(fire, Math.min(Math.max(ms, 0), 2 ** 31 - 1));
    this.#timers.set(timer, onClose);
    return cancel;
  }

  /** Calls `run` at this interval until the clock is closed. Unlike the other timers, it lets the process exit. */
  every(intervalMs: number, run: () => void): void {
    if (!this.closed) this.#timers.set(setInterval(run, intervalMs).unref(), undefined);
  }

  sleep(ms: number): Promise<void> {
    return new Promise((resolve, reject) => this.after(ms, resolve, () => reject(stopping())));
  }

  /** Waits at most `ms` for `work`, and says whether it finished. Rejects if it fails within that time. */
  within(ms: number, work: Promise<unknown>): Promise<boolean> {
    return new Promise((resolve, reject) => {
      const late = (): void => resolve(false);
      const cancel = this.after(ms, late, late);
      work.finally(cancel).then(() => resolve(true), reject);
    });
  }

  /** Returns a function that schedules `run` at most once per interval. Calls in between merge into one trailing run. */
  throttle(intervalMs: number | (() => number), run: () => void): () => void {
    let nextAt = 0;
    let isScheduled = false;
    const fire = (): void => {
      isScheduled = false;
      nextAt = this.now() + (typeof intervalMs === "number" ? intervalMs : intervalMs());
      run();
    };
    return () => {
      if (!isScheduled) this.after(nextAt - this.now(), fire);
      isScheduled = true;
    };
  }

  close(): void {
    this.closed = true;
    for (const [timer, onClose] of this.#timers) {
      clearTimeout(timer);
      onClose?.();
    }
    this.#timers.clear();
  }
}
