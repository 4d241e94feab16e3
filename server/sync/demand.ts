import { BurnlineError } from "../../shared/errors.js";
import type { Flight } from "../base/single-flight.js";
import type { Priority } from "../github/priority.js";

/**
 * Who wants one repo's jobs, and how urgently. Its jobs take turns at one tracker, so all their calls have the priority
 * of the most urgent: otherwise a viewer would wait behind a bulk call that is far back in the queue.
 */
export class Demand {
  /** For each priority, the work that is wanted at it. */
  readonly #wanted = { waiting: new Set<unknown>(), poll: new Set<unknown>() };

  constructor(private readonly onChange: () => void) {}

  get priority(): Priority {
    const { waiting, poll } = this.#wanted;
    return waiting.size > 0 ? "waiting" : poll.size > 0 ? "poll" : "bulk";
  }

  /** Starts or joins a job by way of `start`, and keeps the priority at this one or above until the job has ended. */
  join(priority: Priority, start: () => Flight<void>): Flight<void> {
    if (priority === "bulk") return start();
    const joinOnce = (): Flight<void> => {
      const flight = start();
      this.#hold(this.#wanted[priority], flight.done);
      return flight;
    };
    const flight = joinOnce();
    // The job may have been refused as bulk just before this caller joined it.
    const done = flight.done.catch((error: unknown) => {
      if (error instanceof BurnlineError && error.code === "bulk_paused") return joinOnce().done;
      throw error;
    });
    // Not every caller waits for its job, and a failure has been logged.
    done.catch(() => {});
    return { ...flight, done };
  }

  #hold(wanted: Set<unknown>, work: Promise<unknown>): void {
    if (wanted.has(work)) return;
    const release = (): void => this.#change(() => wanted.delete(work));
    this.#change(() => wanted.add(work));
    work.then(release, release);
  }

  #change(apply: () => void): void {
    const before = this.priority;
    apply();
    if (this.priority !== before) this.onChange();
  }
}
