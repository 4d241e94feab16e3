import type { SilentChanges } from "../../shared/load/expire.js";
import type { Priority } from "../github/priority.js";
import type { Scope } from "../github/scope.js";
import type { MemoryHistoryStore } from "../history/memory-store.js";
import type { Source } from "../sources/source.js";
import { isJob, parseJob } from "./job.js";
import { PollScheduler } from "./poll-scheduler.js";
import { RepoSync, type SyncDependencies } from "./repo-sync.js";
import { WarmImages } from "./warm-images.js";

interface Entry {
  readonly sync: RepoSync;
  readonly scheduler: PollScheduler;
  borrowers: number;
}

const SWEEP_INTERVAL_MS = 250;
const RECOUNT_MS = 1000;
/** A sync that is unused for this long is dropped, with the Snapshots that it built. Its history stays in the stores. */
const IDLE_MS = 60 * 60_000;

/** The repos that this replica is syncing. It creates each on first use, passes events to it, and drops unused ones. */
export class SyncRegistry {
  /** By scope key. */
  readonly #entries = new Map<string, Entry>();
  readonly #kept = new Set<string>();
  readonly #sweepSoon: () => void;
  readonly #warm: WarmImages;
  #counted = { watched: 1, live: 0, at: 0 };

  constructor(
    /** The first of `deps.stores`. Its size decides how many repos are kept. */
    private readonly memory: MemoryHistoryStore,
    private readonly deps: SyncDependencies,
  ) {
    const { clock, invalidator, cluster, jobs, reported, histories, errorLog } = deps;
    this.#sweepSoon = clock.throttle(SWEEP_INTERVAL_MS, () => this.#sweep());
    this.#warm = new WarmImages((scope) => this.peek(scope), clock);
    invalidator.on("expired", (scopeKey, silent) => {
      if (silent) reported.add(scopeKey, silent);
      jobs.forgetPermanentErrors(scopeKey);
      this.#entries.get(scopeKey)?.scheduler.onWebhook();
    });
    invalidator.on("purged", (keyPrefix) => {
      memory.purge(keyPrefix);
      void histories?.hide(keyPrefix);
      for (const [key, { sync }] of this.#entries) if (key.startsWith(keyPrefix)) sync.purge();
    });
    cluster?.onMessage("saved", ({ scope }) => {
      const entry = this.#entries.get(scope);
      if (entry?.scheduler.isWatched) entry.sync.history.load().catch((error: unknown) => errorLog.failure(error));
    });
    cluster?.onMessage("changedById", ({ githubId, name, silent }) => this.#expireHere(githubId, name, silent));
    cluster?.onMessage("wanted", ({ scope, job }) => {
      const sync = this.#entries.get(scope)?.sync;
      if (sync?.history.isUpdating && isJob(job)) sync.run(job, parseJob(job).kind === "history" ? "poll" : "waiting");
    });
  }

  /** The repo's sync if it has one. This does not count as a use. */
  peek(scope: Scope): RepoSync | undefined {
    return this.#entries.get(scope.key)?.sync;
  }

  /** The repo's sync, for a caller who is asking for it now. A `bulk` use does not make the repo count as watched. */
  use(scope: Scope, source: Source, priority: Priority = "waiting"): RepoSync {
    return this.#use(scope, source, priority).sync;
  }

  /**
   * Lends a repo's sync for bulk reading. Unless someone else has a use for it, a history that the database holds
   * leaves memory afterwards.
   */
  async borrow<Result>(scope: Scope, source: Source, work: (sync: RepoSync) => Promise<Result>): Promise<Result> {
    const entry = this.#use(scope, source, "bulk");
    entry.borrowers++;
    try {
      return await work(entry.sync);
    } finally {
      entry.borrowers--;
      const { usedAt, history } = entry.sync;
      const isKeptElsewhere = !history.hasData || (this.deps.histories !== null && !history.isUnsaved);
      if (usedAt === 0 && isKeptElsewhere && !this.#isPinned(scope.key)) this.#drop(scope.key);
    }
  }

  /** A sync that is never dropped, because what it has recorded cannot be read from GitHub again. */
  keep(scope: Scope, source: Source): RepoSync {
    this.#kept.add(scope.key);
    return this.#use(scope, source, "bulk").sync;
  }

  /** Keeps the repo polled, and calls `notify` on each change. Returns the function that unsubscribes. */
  subscribe(scope: Scope, source: Source, notify: () => void): () => void {
    return this.#use(scope, source).scheduler.subscribe(notify);
  }

  /**
   * Expires a repo wherever it is synced under another name than GitHub's present one, as it is after a rename.
   * Returns the names that it has on this replica.
   */
  expireRenamed(githubId: string, name: string, silent: SilentChanges | undefined): string[] {
    void this.deps.cluster?.publish({ kind: "changedById", githubId, name, silent });
    return this.#expireHere(githubId, name, silent);
  }

  /** Saves what reads in progress have got so far. */
  async checkpoint(): Promise<void> {
    await Promise.allSettled([...this.#entries.values()].map(({ sync }) => sync.history.checkpoint()));
  }

  /** How many repos viewers are keeping polled, which is at least 1, and how many of those have subscribers. */
  countWatched(): { watched: number; live: number } {
    const now = this.deps.clock.now();
    if (now - this.#counted.at > RECOUNT_MS) {
      const watched = [...this.#entries.values()].filter(
        (each) => each.sync.history.hasData && each.scheduler.isWatched,
      );
      const live = watched.filter(({ scheduler }) => scheduler.hasSubscribers).length;
      this.#counted = { watched: Math.max(1, watched.length), live, at: now };
    }
    return this.#counted;
  }

  #expireHere(githubId: string, name: string, silent: SilentChanges | undefined): string[] {
    const scopes = [...this.#entries.values()]
      .filter(
        ({ sync }) => sync.history.githubId === githubId && sync.scope.subject.toLowerCase() !== name.toLowerCase(),
      )
      .map(({ sync }) => sync.scope);
    for (const scope of scopes) this.deps.invalidator.expire(scope, silent);
    return scopes.map(({ subject }) => subject);
  }

  #use(scope: Scope, source: Source, priority: Priority = "waiting"): Entry {
    const entry = this.#entries.get(scope.key) ?? this.#create(scope, source);
    if (priority !== "bulk") entry.sync.usedAt = this.deps.clock.now();
    return entry;
  }

  #create(scope: Scope, source: Source): Entry {
    const sync = new RepoSync(scope, source, this.deps).on("jobEnd", this.#sweepSoon);
    sync.on("imageFetch", () => this.#keepWarm(scope, source));
    const entry = { sync, scheduler: new PollScheduler(sync, this.deps.freshness, this.deps.clock), borrowers: 0 };
    this.#entries.set(scope.key, entry);
    this.#sweepSoon();
    return entry;
  }

  /** Apart from `#create`, whose closure would keep a dropped sync in memory. */
  #keepWarm(scope: Scope, source: Source): void {
    this.#warm.record(scope, () => this.use(scope, source, "bulk"));
  }

  /** Drops the syncs that have no data or are idle, and those whose history no longer fits in memory. */
  #sweep(): void {
    const { clock, errorLog } = this.deps;
    const entries = this.#entries;
    const isPinned = (key: string): boolean => this.#isPinned(key);
    for (const key of this.memory.evict((each) => entries.get(each)?.sync.usedAt ?? 0, isPinned)) {
      if (entries.get(key)?.scheduler.isWatched) {
        errorLog.warn("cache_full", "A repository in use was dropped from the cache. Raise cacheMegabytes.");
      }
      this.#drop(key);
    }
    for (const [key, { sync }] of entries) {
      const isIdle = clock.now() - Math.max(sync.usedAt, sync.history.checkedAt) > IDLE_MS;
      if (!isPinned(key) && ((isIdle && !sync.history.isUnsaved) || !sync.history.hasData)) this.#drop(key);
    }
  }

  #isPinned(key: string): boolean {
    const entry = this.#entries.get(key);
    return (
      entry !== undefined &&
      (this.#kept.has(key) || entry.sync.isBusy || entry.scheduler.hasSubscribers || entry.borrowers > 0)
    );
  }

  /** No purge reaches a dropped sync, so it must neither poll nor save again. */
  #drop(key: string): void {
    const entry = this.#entries.get(key);
    entry?.scheduler.stop();
    entry?.sync.history.discard();
    this.#entries.delete(key);
    // The database has it. A copy in memory would not know of a `burnline forget` in the meantime.
    if (this.deps.histories) this.memory.purge(key);
  }
}
