import { EventEmitter } from "node:events";
import type { Clock } from "../base/clock.js";
import type { ErrorLog } from "../base/error-log.js";
import type { CacheOutcome } from "../base/metrics.js";
import type { Flight, SingleFlight } from "../base/single-flight.js";
import type { Freshness } from "../cache/freshness.js";
import type { Invalidator } from "../cache/invalidator.js";
import type { Cluster, Locks } from "../cluster/cluster.js";
import { withLock } from "../cluster/lock.js";
import type { Priority } from "../github/priority.js";
import type { Scope } from "../github/scope.js";
import { RepoHistory, type Storage } from "../history/repo-history.js";
import type { Source } from "../sources/source.js";
import { byDeadline } from "./deadline.js";
import { Demand } from "./demand.js";
import { type Job, parseJob } from "./job.js";
import { type LoadedPlan, type LoadOptions, loadPlan, type ReadOptions } from "./load-plan.js";
import type { ReportedChanges } from "./reported-changes.js";

export interface SyncDependencies extends Storage {
  readonly jobs: SingleFlight<void>;
  readonly freshness: Freshness;
  readonly invalidator: Invalidator;
  readonly cluster: Cluster | null;
  readonly locks: Locks | null;
  readonly reported: ReportedChanges;
  /** When this server started. */
  readonly startedAt: number;
  readonly errorLog: ErrorLog;
  readonly clock: Clock;
}

export interface RefreshOptions extends ReadOptions {
  /** Wraps the repo's very first poll, to count it against the caller's rate limit. */
  readonly rateLimit?: (poll: () => Promise<void>) => Promise<void>;
  /** How long to wait for GitHub before settling for stale data. */
  readonly timeoutMs?: number;
}

interface Events {
  /** What a viewer sees may differ: the data changed, went stale, is fresh again, or was purged. */
  change: [];
  /** A job succeeded or failed. */
  jobEnd: [];
  /** An image of an open plan was sent. */
  imageFetch: [];
}

/** After a restart, the stored chart is sent unless GitHub answers this soon. */
const RESTART_WAIT_MS = 300;
const CHECKPOINT_INTERVAL_MS = 1000;
/** How long a poll or an issue list waits for another replica's lock. Past events wait for as long as it takes. */
const LOCK_TIMEOUT_MS = 15_000;

/** Keeps one repo's history up to date. Each read from GitHub is a job, run once for all callers and replicas. */
export class RepoSync extends EventEmitter<Events> {
  history: RepoHistory;
  /** When a caller last asked for this repo, other than in bulk. */
  usedAt = 0;
  /** The plans that callers have asked for and whose past events are not all read yet. */
  readonly #loadingPlans = new Set<string>();
  readonly #checkpointSoon: () => void;
  readonly #demand = new Demand(() => this.scope.credential.scheduler.reprioritise());
  #runningJobs = 0;
  #isStale = false;
  /** The latest load from storage that a job began. */
  #loaded: Promise<unknown> | undefined;
  /** This replica's own latest poll. */
  #lastPoll = { at: 0, foundChanges: false };

  constructor(
    readonly scope: Scope,
    private readonly source: Source,
    private readonly deps: SyncDependencies,
  ) {
    super();
    const { clock, errorLog } = deps;
    this.history = this.#createHistory();
    this.#checkpointSoon = clock.throttle(CHECKPOINT_INTERVAL_MS, () => {
      this.history.checkpoint().catch((error: unknown) => errorLog.failure(error, scope.subject));
    });
  }

  /** True while a job is running here, or waiting for another replica. */
  get isBusy(): boolean {
    return this.#runningJobs > 0;
  }

  isFresh(now?: number): boolean {
    return this.deps.freshness.isFresh(this.history, this.scope, now) && !this.#isUnpolledSinceStartup(this.history);
  }

  isLoading(plan: string): boolean {
    return this.#loadingPlans.has(plan);
  }

  /** When the next poll is due, or if the last one failed, when its back-off ends. */
  nextPollAt(): number {
    const { freshness, clock } = this.deps;
    if (this.isFresh()) return this.history.checkedAt + freshness.ttlMs(this.scope);
    return this.#retryAt("poll") ?? clock.now();
  }

  /** When a failed read of past events may be retried; Infinity if none has failed. */
  nextResumeAt(): number {
    return Math.min(...[...this.#loadingPlans].flatMap((plan) => this.#retryAt(`history ${plan}`) ?? []));
  }

  /** Polls unless the history is fresh. If GitHub is slow or down and there is older data, that gives STALE. */
  async refresh({ rateLimit, timeoutMs, priority = "waiting", deadline }: RefreshOptions = {}): Promise<CacheOutcome> {
    if (this.isFresh()) return "HIT";
    const poll = this.run("poll", priority, rateLimit);
    const cached = (): RepoHistory | undefined => (this.history.hasData ? this.history : undefined);
    const { clock, freshness, histories } = this.deps;
    const loading = histories && !this.history.hasData ? this.#loaded?.catch(() => {}) : undefined;
    if (loading) await byDeadline(clock, deadline, loading);
    const usualMs = this.#isUnpolledSinceStartup(this.history) ? RESTART_WAIT_MS : undefined;
    const untilDeadlineMs = deadline === undefined ? undefined : deadline - poll.startedAt;
    const waitMs = timeoutMs ?? untilDeadlineMs ?? (priority === "bulk" ? Number.POSITIVE_INFINITY : usualMs);
    const result = await byDeadline(clock, deadline, freshness.refreshOrStale(poll, cached, waitMs));
    if ("stale" in result && !this.isFresh()) {
      this.#setStale(true);
      return "STALE";
    }
    // We did not poll, so a store had fresh data.
    if (this.#lastPoll.at < poll.startedAt) return "HIT";
    return this.#lastPoll.foundChanges ? "MISS" : "REVALIDATED";
  }

  /** Polls now if any history is held or stored. A failure is logged, and the next poll makes up for it. */
  async pollIfStored(): Promise<void> {
    this.#runningJobs++;
    try {
      await this.history.load();
      if (this.history.hasData) await this.run("poll", "poll").done;
    } catch (error) {
      this.deps.errorLog.failure(error, this.scope.subject);
    } finally {
      this.#runningJobs--;
      this.emit("jobEnd");
    }
  }

  /** Loads the plan that a selector names, as far as the caller will wait for it. */
  async loadSelected(selector: string, options: LoadOptions): Promise<LoadedPlan> {
    const deps = { tracker: this.history.tracker, clock: this.deps.clock, run: this.run.bind(this) };
    const loaded = await loadPlan(deps, selector, options);
    if (loaded.hadEvents) this.#loadingPlans.delete(loaded.plan);
    return loaded;
  }

  /** Call this for each image that is sent of a plan. If that happens regularly, the repo is kept polled. */
  recordImageFetch(plan: string): void {
    const summary = this.history.tracker.listPlans().find(({ number }) => String(number) === plan);
    if (summary?.state !== "closed") this.emit("imageFetch");
  }

  /** Retries the reads of past events that were cut short. */
  resumeLoading(): void {
    for (const plan of this.#loadingPlans) this.run(`history ${plan}`, "poll");
  }

  /**
   * Starts a job, or joins it if it is running and raises its priority to this one. A job that failed is not run again
   * until its back-off ends.
   */
  run(job: Job, priority: Priority, rateLimit?: RefreshOptions["rateLimit"]): Flight<void> {
    return this.#demand.join(priority, () => this.#start(job, rateLimit));
  }

  #start(job: Job, rateLimit: RefreshOptions["rateLimit"]): Flight<void> {
    return this.deps.jobs.run(this.scope.key + job, async () => {
      const { kind, plan } = parseJob(job);
      this.#runningJobs++;
      if (kind === "history") this.#loadingPlans.add(plan);
      try {
        await this.#runLocked(job, rateLimit);
        if (kind === "poll") this.#setStale(false);
        if (kind === "history") this.#loadingPlans.delete(plan);
      } catch (error) {
        this.deps.invalidator.purgeIfAccessGone(error, this.scope);
        throw error;
      } finally {
        this.#runningJobs--;
        this.emit("jobEnd");
      }
    });
  }

  /** Starts again from an empty history, because access to the repo is gone. */
  purge(): void {
    const { hasData } = this.history;
    this.history.discard();
    this.history = this.#createHistory();
    this.#loadingPlans.clear();
    if (hasData) this.emit("change");
  }

  #runLocked(job: Job, rateLimit: RefreshOptions["rateLimit"]): Promise<void> {
    const { cluster, locks, clock, freshness } = this.deps;
    const { history, scope } = this;
    const { tracker } = history;
    const { kind, plan } = parseJob(job);
    const poll = (): Promise<void> => this.#poll(history);
    const { isNeeded, read } = {
      poll: {
        isNeeded: () => !freshness.isFresh(history, scope) || this.#isUnpolledSinceStartup(history),
        read: () => (rateLimit && !history.hasData ? rateLimit(poll) : poll()),
      },
      issues: { isNeeded: () => !tracker.hasIssues(plan), read: () => tracker.readIssues(plan) },
      history: { isNeeded: () => tracker.needsEvents(plan), read: () => tracker.readEvents(plan) },
    }[kind];
    return withLock(locks, clock, {
      // Without Redis we cannot ask the lock's holder to run our poll, so a long read of events uses a separate lock.
      key: !cluster && kind === "history" ? `${scope.key}history` : scope.key,
      timeoutMs: kind === "history" ? Number.POSITIVE_INFINITY : LOCK_TIMEOUT_MS,
      isNeeded: () => {
        this.#loaded = history.load();
        return this.#loaded.then(isNeeded);
      },
      work: () => history.update(read, { isPoll: kind === "poll", isUrgent: kind === "issues" || !history.hasData }),
      // The lock's holder may be reading a long feed, so it is asked to run this job in between.
      onWait: () => {
        if (this.#demand.priority !== "bulk") cluster?.publish({ kind: "wanted", scope: scope.key, job });
      },
    });
  }

  async #poll(history: RepoHistory): Promise<void> {
    const { clock, freshness, reported } = this.deps;
    const { tracker, version } = history;
    // While the server was down, the name may have passed to another repo.
    if (this.#isUnpolledSinceStartup(history)) await tracker.expire({ repo: true });
    // A second round is for a webhook that came while GitHub was answering the first.
    for (let round = 0; round < 2; round++) {
      const askedAt = clock.now();
      await reported.passTo(this.scope.key, async (changes) => {
        if (changes) await tracker.expire(changes);
        await tracker.poll();
        if (!(await history.restoreByGitHubId())) return;
        await tracker.expire({ ...changes, repo: true });
        await tracker.poll();
      });
      history.askedAt = askedAt;
      history.checkedAt = clock.now();
      this.#lastPoll = { at: history.checkedAt, foundChanges: history.version !== version };
      if (!freshness.hasChanged(this.scope.key, history)) break;
    }
    // The history is fresh from here on, so a caller who can wait no longer gets it as it is.
    await tracker.recheck?.();
    this.#lastPoll.foundChanges = history.version !== version;
  }

  /** True for a history from the database that nobody has polled since this server started. */
  #isUnpolledSinceStartup({ hasData, checkedAt }: RepoHistory): boolean {
    return checkedAt < this.deps.startedAt && hasData && this.deps.histories !== null && this.#lastPoll.at === 0;
  }

  #retryAt(job: Job): number | undefined {
    return this.deps.jobs.retryAt(this.scope.key + job);
  }

  #setStale(isStale: boolean): void {
    if (isStale !== this.#isStale) this.emit("change");
    this.#isStale = isStale;
  }

  #createHistory(): RepoHistory {
    const { cluster } = this.deps;
    return new RepoHistory(this.scope, this.source, this.deps, {
      onChange: () => {
        this.#checkpointSoon();
        this.emit("change");
      },
      priority: () => this.#demand.priority,
      onShared: () => cluster?.publish({ kind: "saved", scope: this.scope.key }),
    });
  }
}
