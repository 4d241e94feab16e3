import { LRUCache } from "lru-cache";
import { BurnlineError } from "../../shared/errors.js";

export interface Flight<Result> {
  readonly done: Promise<Result>;
  readonly startedAt: number;
}

interface Failure<Result> extends Flight<Result> {
  readonly count: number;
  readonly until: number;
  readonly isPassing: boolean;
}

const FIRST_BACK_OFF_MS = 1000;
const LONGEST_BACK_OFF_MS = 10_000;
const LONGEST_REFUSAL_MS = 5 * 60_000;

/** True for a fault that says nothing against the copy we hold. A bug of ours is one of those. */
export const isPassing = (error: unknown): boolean => !(error instanceof BurnlineError) || error.temporary;

/** Work by key. Callers share what is under way, and after a failure share that, until it is time to try again. */
export class Flights<Result> {
  readonly #underWay = new Map<string, Flight<Result>>();
  readonly #failures = new LRUCache<string, Failure<Result>>({ max: 2000 });

  /** `refusalMs` is how long a definite no, such as a 404, is remembered. */
  constructor(
    private readonly refusalMs: number,
    private readonly onFailure: (error: unknown, key: string) => void,
  ) {}

  run(key: string, work: () => Promise<Result>): Flight<Result> {
    const startedAt = Date.now();
    const failure = this.#failures.get(key);
    const shared = this.#underWay.get(key) ?? (failure && startedAt < failure.until ? failure : undefined);
    if (shared) return shared;
    const flight = { startedAt, done: work() };
    this.#underWay.set(key, flight);
    flight.done.then(
      () => {
        this.#underWay.delete(key);
        this.#failures.delete(key);
      },
      (error: unknown) => {
        this.#underWay.delete(key);
        // One caller being told to slow down says nothing about the next.
        if (error instanceof BurnlineError && error.status === 429) return;
        const count = (failure?.count ?? 0) + 1;
        const until = this.#retryAt(error, count, startedAt);
        this.#failures.set(key, { ...flight, count, until, isPassing: isPassing(error) });
        this.onFailure(error, key);
      },
    );
    return flight;
  }

  /** When work that failed may be tried again; undefined if it has not failed. */
  retryAt(key: string): number | undefined {
    return this.#failures.peek(key)?.until;
  }

  /** For when GitHub reports a change: what was missing may exist now. */
  forgetRefusals(prefix: string): void {
    for (const [key, failure] of [...this.#failures]) {
      if (!failure.isPassing && key.startsWith(prefix)) this.#failures.delete(key);
    }
  }

  #retryAt(error: unknown, count: number, startedAt: number): number {
    if (!isPassing(error)) return Date.now() + Math.min(this.refusalMs, LONGEST_REFUSAL_MS);
    // A wait that GitHub asked for is kept by the quota, which refuses these tries without a call.
    const waitMs = Math.min(FIRST_BACK_OFF_MS * 2 ** (count - 1), LONGEST_BACK_OFF_MS);
    return Math.max(startedAt + waitMs, Date.now() + FIRST_BACK_OFF_MS / 2);
  }
}
