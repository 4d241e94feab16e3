import { setMaxListeners } from "node:events";
import type { Socket } from "node:net";
import { BurnlineError } from "../../shared/errors.js";

/** Nobody reads this, but it is counted in the metrics. 499 is nginx's status for it. */
const callerLeft = (): BurnlineError =>
  new BurnlineError("caller_left", "The connection closed before the answer was ready.", { status: 499 });

const signals = new WeakMap<Socket, AbortSignal>();

/** Aborts when the connection closes. All its requests share one, so that a long-lived socket gains one listener. */
export function closeSignal(socket: Socket): AbortSignal {
  const known = signals.get(socket);
  if (known) return known;
  const closed = new AbortController();
  if (socket.destroyed) closed.abort(callerLeft());
  else socket.once("close", () => closed.abort(callerLeft()));
  setMaxListeners(0, closed.signal);
  signals.set(socket, closed.signal);
  return closed.signal;
}

/** Those who wait for one shared piece of work. */
export class Callers {
  readonly #allLeft = new AbortController();
  #count = 0;

  /** Aborts when the last of them has left. */
  get signal(): AbortSignal {
    return this.#allLeft.signal;
  }

  /** Counts as one of them until `work` ends or `signal` aborts. A caller without a signal never leaves. */
  async waitFor<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
    const leave = (): void => {
      if (--this.#count === 0) this.#allLeft.abort(signal?.reason);
    };
    this.#count++;
    if (signal?.aborted) leave();
    else signal?.addEventListener("abort", leave);
    try {
      return await work;
    } finally {
      signal?.removeEventListener("abort", leave);
    }
  }
}
