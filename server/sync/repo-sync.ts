import { EventEmitter } from "node:events";
import { BurnlineError } from "../../shared/errors.js";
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

interface ReadOptions {
  /** Default: `waiting`. A `bulk` caller waits for as long as the read takes, and may get the error `bulk_paused`. */
  readonly priority?: Priority;
  /**
   * When to stop waiting, in epoch milliseconds, and make do with what is known. If that is nothing, the error is
   * `still_loading`. The read goes on.
   */
  readonly deadline?: number;
}

export interface LoadOptions extends ReadOptions {
  /** Whether to wait for past events too: for a moment, or in `bulk` until they are all read. */
  readonly waitForEvents: boolean;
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

/** How long a first answer waits for past events, so that an ordinary repo's first chart is complete. */
const EVENTS_WAIT_MS = 2000;
/** The same, counted from before the issue list, which for a large plan takes seconds itself. */
const PLAN_WAIT_MS = 2500;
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
    if (!this.history.hasData && this.deps.histories && this.#loaded) {
      await byDeadline(
        this.deps.clock,
        deadline,
        this.#loaded.catch(() => {}),
      );
    }
    const usualMs = this.#isUnpolledSinceStartup(this.history) ? RESTART_WAIT_MS : undefined;
    const untilDeadlineMs = deadline === undefined ? undefined : deadline - poll.startedAt;
    const waitMs = timeoutMs ?? untilDeadlineMs ?? (priority === "bulk" ? Number.POSITIVE_INFINITY : usualMs);
    const result = await byDeadline(
      this.deps.clock,
      deadline,
      this.deps.freshness.refreshOrStale(poll, cached, waitMs),
    );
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

  /** Loads the plan that a selector names. Reading `current` can show it to be dormant, and then the next is tried. */
  async loadSelected(selector: string, options: LoadOptions): Promise<{ plan: string; hasWaited: boolean }> {
    const { priority = "waiting", deadline } = options;
    const { tracker } = this.history;
    const startedAt = this.deps.clock.now();
    const tried = new Set<string>();
    let plan = tracker.findPlan(selector);
    while (!tracker.hasIssues(plan) && !tried.has(plan)) {
      tried.add(plan);
      await byDeadline(this.deps.clock, deadline, this.run(`issues ${plan}`, priority).done);
      plan = tracker.findPlan(selector);
    }
    const waitUntil = Math.min(deadline ?? Number.POSITIVE_INFINITY, startedAt + PLAN_WAIT_MS);
    return { plan, hasWaited: (await this.#loadEvents(plan, options, waitUntil)) || tried.size > 0 };
  }

  /** Starts on a plan's past events, which go on loading in the background. Says whether the caller waited for them. */
  async #loadEvents(
    plan: string,
    { waitForEvents, priority = "waiting" }: LoadOptions,
    until: number,
  ): Promise<boolean> {
    const { clock } = this.deps;
    const { tracker } = this.history;
    if (!tracker.needsEvents(plan)) {
      this.#loadingPlans.delete(plan);
      return false;
    }
    // The read can outlast its caller by minutes, and must not hold up first charts.
    const { done, startedAt } = this.run(`history ${plan}`, priority === "bulk" ? "bulk" : "poll");
    if (priority === "bulk" && waitForEvents) return done.then(() => true);
    const mayWait = waitForEvents && !tracker.isStalled;
    const waitMs = mayWait ? Math.max(Math.min(startedAt + EVENTS_WAIT_MS, until) - clock.now(), 0) : 0;
    await clock.within(waitMs, done).catch((error: unknown) => {
      if (!(error instanceof BurnlineError && error.temporary)) throw error;
    });
    return waitMs > 0;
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
    const join = (): Flight<void> => {
      const flight = this.#start(job, rateLimit);
      this.#demand.raise(priority, flight.done);
      return flight;
    };
    const flight = join();
    if (priority === "bulk") return flight;
    // The job may have been refused as bulk just before this caller joined it.
    const done = flight.done.catch((error: unknown) => {
      if (error instanceof BurnlineError && error.code === "bulk_paused") return join().done;
      throw error;
    });
    // Not every caller waits for its job, and a failure has been logged.
    done.catch(() => {});
    return { ...flight, done };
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
