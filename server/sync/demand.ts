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

  /** Keeps the priority at this one or above until `work` has settled. */
  raise(priority: Priority, work: Promise<unknown>): void {
    if (priority === "bulk" || this.#wanted[priority].has(work)) return;
    const wanted = this.#wanted[priority];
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
