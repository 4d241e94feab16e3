import { BurnlineError } from "../../shared/errors.js";
import type { Flight, Flights } from "../cache/flights.js";
import type { Outcome, Scope } from "../cache/freshness.js";
import { inTurn } from "../cache/shared.js";
import type { Context } from "../context.js";
import { Knowledge } from "./knowledge.js";
import { sharingTimeouts } from "./timeouts.js";

/** Replicas name jobs to each other in this form. */
export type Job = "poll" | `issues ${number}` | `history ${number}`;

/** Runs the first call about a repo that a caller may have made up, at that caller's cost. */
export type Toll = (call: () => Promise<void>) => Promise<void>;

/** How long a first answer waits for history, so that an ordinary repo's is complete. */
const HISTORY_GRACE_MS = 2000;
const SAVE_GAP_MS = 1000;
/** How long a replica waits for another to poll or to read an issue list. */
const TURN_MS = 15_000;

export const isJob = (text: string): text is Job => /^(?:poll|(?:issues|history) [1-9]\d*)$/.test(text);

/** One repo behind the `/api` routes. It reads what a caller needs, once for all callers and replicas. */
export class ServedRepo {
  known: Knowledge;
  /** When a caller last asked for it. */
  usedAt = Date.now();
  /** Jobs under way, here or on another replica for us. */
  jobs = 0;
  /** The milestones that callers have asked for and whose history is unfinished. */
  readonly #unfinished = new Set<number>();
  readonly #saveSoon: () => void;
  #firstReads = 0;
  #isStale = false;
  /** When this replica itself last polled. */
  #polledAt = 0;

  constructor(
    readonly name: string,
    readonly scope: Scope,
    private readonly context: Context,
    private readonly flights: Flights<void>,
    private readonly hooks: { onNews(): void; onSettled(): void },
  ) {
    this.known = this.#knowNothing();
    this.#saveSoon = context.timers.throttle(
      () => SAVE_GAP_MS,
      () => this.known.steps > 0 && void this.known.save(),
    );
  }

  isFresh(now: number): boolean {
    return this.context.freshness.isFresh(this.known, this.scope, now);
  }

  /** When the next poll is due, a back-off included. */
  pollAt(now: number): number {
    const expiresAt = this.known.checkedAt + this.context.freshness.lifetimeMs(this.scope, now);
    return this.isFresh(now) ? expiresAt : (this.flights.retryAt(`${this.scope.key}poll`) ?? now);
  }

  /** When history that was cut short is next worth a try. */
  resumeAt(): number {
    const times = [...this.#unfinished].map((number) => this.flights.retryAt(`${this.scope.key}history ${number}`));
    return Math.min(...times.filter((time) => time !== undefined));
  }

  isUnfinished(milestone: number): boolean {
    return this.#unfinished.has(milestone);
  }

  /** Brings the repo up to date, or settles for the stale copy. */
  async confirm({ toll, patienceMs }: { toll?: Toll; patienceMs?: number } = {}): Promise<Outcome> {
    if (this.isFresh(Date.now())) return "HIT";
    const { edition } = this.known;
    const { done, startedAt } = this.run("poll", toll);
    const copy = (): Knowledge | undefined => (this.known.checkedAt ? this.known : undefined);
    const isConfirmed = await this.context.freshness.wait({ startedAt, done: done.then(() => true) }, copy, patienceMs);
    if (!isConfirmed && !this.isFresh(Date.now())) {
      this.#setStale(true);
      return "STALE";
    }
    if (this.#polledAt < startedAt) return "HIT";
    return this.known.edition === edition ? "REVALIDATED" : "MISS";
  }

  /** Makes a milestone ready for a Snapshot. Says whether anything had to be read. */
  async prepare(milestone: number, mayWait: boolean): Promise<boolean> {
    const { tracker } = this.known;
    const wasTracked = tracker.isTracked(milestone);
    if (!wasTracked) await this.run(`issues ${milestone}`).done;
    if (!tracker.needsHistory(milestone)) {
      this.#unfinished.delete(milestone);
      return !wasTracked;
    }
    const { done, startedAt } = this.run(`history ${milestone}`);
    const graceMs = mayWait && !tracker.state?.stalled ? startedAt + HISTORY_GRACE_MS - Date.now() : 0;
    await this.context.timers.within(graceMs, done).catch((error: unknown) => {
      if (!(error instanceof BurnlineError && error.temporary)) throw error;
    });
    return !wasTracked || graceMs > 0;
  }

  resumeHistory(): void {
    for (const milestone of this.#unfinished) this.run(`history ${milestone}`);
  }

  run(job: Job, toll?: Toll): Flight<void> {
    return this.flights.run(this.scope.key + job, async () => {
      const { known } = this;
      const { store, timers } = this.context;
      const [kind, number] = job.split(" ");
      const milestone = Number(number);
      const isNeeded = async (): Promise<boolean> => {
        if (store) await known.pull();
        if (kind === "poll") return !this.context.freshness.isFresh(known, this.scope, Date.now());
        return kind === "issues" ? !known.tracker.isTracked(milestone) : known.tracker.needsHistory(milestone);
      };
      const work = (): Promise<void> =>
        this.#step(known, kind !== "history" && (kind === "issues" || !known.checkedAt), () => {
          if (kind === "issues") return known.tracker.readIssues(milestone);
          if (kind === "history") return known.readHistory(milestone);
          return toll && !known.checkedAt ? toll(() => this.#poll(known)) : this.#poll(known);
        });
      // The replica whose turn it is may be reading a long feed, so it is asked to fit this job in.
      const onWait = (): void => store?.tell({ kind: "wanted", scope: this.scope.key, job });
      const patienceMs = kind === "history" ? Number.POSITIVE_INFINITY : TURN_MS;
      this.jobs++;
      if (kind === "history") this.#unfinished.add(milestone);
      try {
        await (store ? inTurn(store, timers, { key: this.scope.key, isNeeded, work, onWait, patienceMs }) : work());
        if (kind === "poll") this.#setStale(false);
        if (kind === "history") this.#unfinished.delete(milestone);
      } catch (error) {
        this.context.purgeIfGone(error, this.scope);
        throw error;
      } finally {
        this.jobs--;
        known.measure(kind !== "poll" || this.context.store !== null);
        this.hooks.onSettled();
      }
    });
  }

  forget(): void {
    const hadData = this.known.checkedAt > 0;
    this.known.isDropped = true;
    this.known = this.#knowNothing();
    this.#unfinished.clear();
    if (hadData) this.hooks.onNews();
  }

  async #step(known: Knowledge, isFirstRead: boolean, read: () => Promise<void>): Promise<void> {
    known.steps++;
    this.#firstReads += Number(isFirstRead);
    try {
      await read();
    } finally {
      this.#firstReads -= Number(isFirstRead);
      await known.save();
      known.steps--;
    }
  }

  async #poll(known: Knowledge): Promise<void> {
    // A second round is for a webhook that came while GitHub was answering the first.
    for (let round = 0; round < 2; round++) {
      const askedAt = Date.now();
      await known.tracker.refresh();
      known.askedAt = askedAt;
      known.checkedAt = this.#polledAt = Date.now();
      if (!this.context.freshness.hasChanged(this.scope.key, known)) return;
    }
  }

  #setStale(isStale: boolean): void {
    if (isStale !== this.#isStale) this.hooks.onNews();
    this.#isStale = isStale;
  }

  #knowNothing(): Knowledge {
    const fetch = this.context.client.fetchFor(this.name, () => this.#firstReads > 0);
    return new Knowledge(this.context, this.scope, this.name, sharingTimeouts(fetch), () => {
      if (this.context.store) this.#saveSoon();
      this.hooks.onNews();
    });
  }
}
