import { LRUCache } from "lru-cache";
import { dayNumber } from "../../shared/calendar/day.js";
import { BurnlineError } from "../../shared/errors.js";
import type { ErrorLog } from "../base/error-log.js";
import type { Locks } from "../cluster/cluster.js";
import type { Entry } from "./entry.js";
import { failureOf } from "./failure.js";
import { type ReaderDependencies, readFigures } from "./figure-reader.js";
import type { ListedPlan, Reading } from "./records.js";
import type { OverviewStore } from "./store.js";

export interface QueueDependencies extends ReaderDependencies {
  readonly store: OverviewStore;
  readonly locks: Locks | null;
  readonly errorLog: ErrorLog;
  readonly pollMs: number;
  /** False once nobody has looked for a while. */
  isWanted(): boolean;
  onChange(): void;
}

/** The scheduler decides how many calls run. This only keeps enough of them queued, and bounds the histories held. */
const CONCURRENCY = 4;
/** A page repeats its rows with each request. */
const ON_SCREEN_MS = 15_000;
const MAX_ON_SCREEN = 600;
/** A listing takes seconds, and only then is it known which plans are due soonest. */
const LISTING_WAIT_MS = 8000;
/** REST's listing does not show a change to an issue's labels, and so to its size. */
const UNWATCHED_MAX_AGE_MS = 3_600_000;
const RETRY_REFUSAL_MS = 5 * 60_000;
/** After this many failures in a row, GitHub itself is taken to be down, and the other repos wait too. */
const MAX_FAILURES = 5;

/** Compared in order; the lowest goes first. */
type Rank = readonly [restsLast: number, isKnown: number, dueOrAge: number, milestone: number];

/** Reads figures in the background, a few repos at a time: those on screen, then those due soonest. */
export class FigureQueue {
  readonly #waiting = new Map<Entry, Rank>();
  /** The keys of `#waiting`, the next one last. Undefined after an addition. */
  #order: Entry[] | undefined;
  readonly #running = new Set<Entry>();
  readonly #onScreen: LRUCache<Entry, true>;
  #failures = 0;

  constructor(private readonly deps: QueueDependencies) {
    this.#onScreen = new LRUCache({ max: MAX_ON_SCREEN, ttl: ON_SCREEN_MS, ttlResolution: 0, perf: deps.clock });
  }

  /** Queues those that have figures to read. */
  offer(entries: Iterable<Entry>): void {
    const today = (entry: Entry): number => entry.dayAt(this.deps.clock.reportTime());
    for (const entry of entries) {
      // What waits for the first figures of a live plan cannot move up.
      const rank = this.#waiting.get(entry);
      if (this.#running.has(entry) || (rank?.[0] === 0 && rank[1] === 0)) continue;
      const [plan] = this.#plansToRead(entry);
      if (!plan) continue;
      const rests = entry.listed.archived ? 2 : Number(entry.isDormant(plan, today(entry)));
      const reading = entry.readingOf(plan);
      const isKnown = reading?.day === today(entry);
      // Of figures that have changed the oldest go first, so that each gets its turn when the quota is short.
      this.#waiting.set(entry, [
        rests,
        Number(isKnown),
        isKnown ? reading.askedAt : dueOf(plan),
        plan.milestone.number,
      ]);
      this.#order = undefined;
    }
    this.#startNext();
  }

  /** Puts these ahead of the rest for a while, in this order. */
  showFirst(entries: readonly Entry[]): void {
    for (const entry of entries.toReversed()) this.#onScreen.set(entry, true);
    this.offer(entries);
  }

  #startNext(): void {
    while (this.#running.size < CONCURRENCY && this.deps.isWanted()) {
      const entry = this.#takeNext();
      if (!entry) return;
      if (this.#plansToRead(entry).length === 0) continue;
      this.#running.add(entry);
      void this.#run(entry).then((wasRead) => {
        this.#running.delete(entry);
        this.deps.onChange();
        this.offer(wasRead ? [entry] : []);
      });
    }
  }

  #takeNext(): Entry | undefined {
    const waiting = this.#waiting;
    if (waiting.size === 0) return undefined;
    const shown = [...this.#onScreen.keys()].find((entry) => waiting.has(entry));
    if (shown && waiting.delete(shown)) return shown;
    this.#order ??= [...waiting]
      .sort(([, a], [, b]) => compare(a, b))
      .map(([entry]) => entry)
      .reverse();
    for (let entry = this.#order.pop(); entry; entry = this.#order.pop()) if (waiting.delete(entry)) return entry;
    return undefined;
  }

  /** The plans that should be read now, due soonest first. Dormant ones may need a long history, so they go apart. */
  #plansToRead(entry: Entry): ListedPlan[] {
    const { clock, pollMs, syncs } = this.deps;
    const { list, listed, failure, scope } = entry;
    const now = clock.now();
    const isListing = !list.isListed && now - (list.runningSince ?? 0) < LISTING_WAIT_MS && !this.#onScreen.has(entry);
    const retryAt = Math.max(failure?.retryAt ?? 0, list.pause?.retryAt ?? 0);
    if (isListing || now < retryAt || list.entries.get(scope.key) !== entry) return [];

    const today = entry.dayAt(clock.reportTime());
    const history = syncs.peek(scope)?.history;
    const mayRefresh = !list.isShortOfQuota || this.#onScreen.has(entry);
    const due = listed.plans.filter((plan) => {
      const state = entry.stateOf(plan, today);
      const reading = entry.readingOf(plan);
      if (state === "missing" || !reading || failure?.accessGone) return true;
      if (!mayRefresh || now - reading.askedAt < pollMs) return false;
      // A history that a viewer keeps polled shows what no listing does, such as a renamed label.
      if (state === "changed" || (history?.hasData && history.version !== reading.version)) return true;
      return listed.etag !== undefined && now - reading.askedAt > UNWATCHED_MAX_AGE_MS;
    });
    const live = due.filter((plan) => !entry.isDormant(plan, today));
    return (live.length > 0 ? live : due).sort((a, b) => dueOf(a) - dueOf(b));
  }

  /** False if another replica is reading this repo. It never rejects. */
  async #run(entry: Entry): Promise<boolean> {
    const { store, locks } = this.deps;
    const { scope, list } = entry;
    const release = locks && (await locks.tryLock(`${scope.key}overview`));
    if (locks && !release) return false;
    try {
      const stored = locks && (await store.loadReadings(scope));
      if (stored) entry.adopt(stored);
      const plans = this.#plansToRead(entry);
      if (plans.length === 0) return true;
      const readings = await readFigures(this.deps, entry, plans);
      this.#failures = 0;
      entry.failure = list.pause = undefined;
      if (list.entries.get(scope.key) === entry) await this.#keep(entry, readings);
    } catch (error) {
      this.#fail(entry, error);
    } finally {
      release?.();
    }
    return true;
  }

  async #keep(entry: Entry, readings: ReadonlyMap<string, Reading | null>): Promise<void> {
    const { list, scope } = entry;
    const deleted = [...readings].flatMap(([id, reading]) => (reading ? [] : id));
    if (deleted.length > 0) list.dropPlans(entry, deleted);
    await this.deps.store.saveReadings(list.scope, scope, entry.update(readings));
  }

  #fail(entry: Entry, error: unknown): void {
    const { clock, errorLog } = this.deps;
    const { list } = entry;
    errorLog.failure(error, entry.scope.subject);
    const isKnown = error instanceof BurnlineError;
    if (!(isKnown && error.retryAt)) entry.failure = failureOf(error, entry.failure, clock.now(), RETRY_REFUSAL_MS);
    // Repos that have failed before say nothing about the others.
    const isOutage = isKnown && error.temporary && entry.failure?.count === 1 && ++this.#failures >= MAX_FAILURES;
    if (isOutage || (isKnown && error.retryAt)) list.pause = failureOf(error, list.pause, clock.now(), 0);
  }
}

const dueOf = ({ milestone: { due } }: ListedPlan): number => (due ? dayNumber(due) : Number.MAX_SAFE_INTEGER);

const compare = (a: Rank, b: Rank): number => a[0] - b[0] || a[1] - b[1] || a[2] - b[2] || a[3] - b[3];
