import { BurnlineError } from "../shared/errors.js";

export const stopping = (): BurnlineError =>
  new BurnlineError("stopping", "Burnline is shutting down. Try again shortly.", { status: 503 });

/** Every timer of one server, so that closing it leaves none behind. */
export class Timers {
  readonly #pending = new Map<NodeJS.Timeout, (() => void) | undefined>();
  closed = false;

  /** Gives a function that cancels the timer. */
  after(ms: number, run: () => void, onClose?: () => void): () => void {
    if (this.closed) {
      onClose?.();
      return () => {};
    }
    const cancel = (): void => {
      clearTimeout(timer);
      this.#pending.delete(timer);
    };
    const fire = (): void => {
      cancel();
      run();
    };
    // Node fires a timer at once if its delay does not fit in 32 bits.
    const timer = setTimeout(fire, Math.min(Math.max(ms, 0), 2 ** 31 - 1));
    this.#pending.set(timer, onClose);
    return cancel;
  }

  sleep(ms: number): Promise<void> {
    return new Promise((resolve, reject) => this.after(ms, resolve, () => reject(stopping())));
  }

  /** Whether `work` ends in time. Rejects if it fails in time. */
  within(ms: number, work: Promise<unknown>): Promise<boolean> {
    return new Promise((resolve, reject) => {
      const late = (): void => resolve(false);
      const cancel = this.after(ms, late, late);
      work.finally(cancel).then(() => resolve(true), reject);
    });
  }

  /** Gives a function that runs `run` at once, and for calls that come sooner than `gapMs`, once more after it. */
  throttle(gapMs: () => number, run: () => void): () => void {
    let nextAt = 0;
    let isDue = false;
    const fire = (): void => {
      isDue = false;
      nextAt = Date.now() + gapMs();
      run();
    };
    return () => {
      if (!isDue) this.after(nextAt - Date.now(), fire);
      isDue = true;
    };
  }

  close(): void {
    this.closed = true;
    for (const [timer, onClose] of this.#pending) {
      clearTimeout(timer);
      onClose?.();
    }
    this.#pending.clear();
  }
}
