import type { Clock } from "../base/clock.js";
import type { Freshness } from "../cache/freshness.js";
import type { RepoSync } from "./repo-sync.js";

/** Bursts of changes, such as the pages of a long feed, reach subscribers at most this often. */
const NOTIFY_INTERVAL_MS = 500;
const MIN_POLL_DELAY_MS = 250;
const MIN_WEBHOOK_POLL_INTERVAL_MS = 500;
/** Nobody waits for these polls, so a GitHub that is merely slow need not make open pages say that it is down. */
const POLL_TIMEOUT_MS = 5000;
/** A webhook can arrive before its event is in the feed, so a poll that finds nothing is repeated after this long. */
const WEBHOOK_RECHECK_MS = 5000;
/** How long after its last request a repo still counts as watched. */
const WATCHED_MS = 5 * 60_000;

/** Polls one repo when no request asks for it: on a timer while it has subscribers, and after a webhook. */
export class PollScheduler {
  readonly #subscribers = new Set<() => void>();
  readonly #pollForWebhookSoon: () => void;
  #isStopped = false;
  #cancelPoll: (() => void) | undefined;
  #cancelRecheck: (() => void) | undefined;

  constructor(
    private readonly sync: RepoSync,
    private readonly freshness: Freshness,
    private readonly clock: Clock,
  ) {
    const notifySoon = clock.throttle(NOTIFY_INTERVAL_MS, () => {
      for (const notify of this.#subscribers) notify();
    });
    sync.on("change", () => this.hasSubscribers && notifySoon());
    // The back-off of a failed job is recorded just after the job ends, hence the timer.
    sync.on("jobEnd", () => this.hasSubscribers && clock.after(0, () => this.#schedule()));
    // With little quota left, a busy repo's webhooks must not spend it much faster than polls would.
    const intervalMs = (): number => Math.max(MIN_WEBHOOK_POLL_INTERVAL_MS, freshness.minPollMs(sync.scope) / 4);
    this.#pollForWebhookSoon = clock.throttle(intervalMs, () => void this.#pollForWebhook());
  }

  get hasSubscribers(): boolean {
    return this.#subscribers.size > 0;
  }

  /** True if the repo has subscribers, or was asked for lately. */
  get isWatched(): boolean {
    return this.hasSubscribers || this.clock.now() - this.sync.usedAt < WATCHED_MS;
  }

  /** Calls `notify` when what a viewer sees may have changed. Returns the function that unsubscribes. */
  subscribe(notify: () => void): () => void {
    this.#subscribers.add(notify);
    if (this.#subscribers.size === 1) this.#schedule();
    return () => {
      this.#subscribers.delete(notify);
      if (!this.hasSubscribers) this.#cancelPoll?.();
    };
  }

  onWebhook(): void {
    if (this.isWatched) this.#pollForWebhookSoon();
  }

  /** For a repo without subscribers: skips the poll that a webhook may still have pending. */
  stop(): void {
    this.#isStopped = true;
  }

  #schedule(): void {
    this.#cancelPoll?.();
    if (!this.hasSubscribers) return;
    const { sync, clock } = this;
    const now = clock.now();
    const resumeAt = sync.isFresh() ? Math.max(sync.nextResumeAt(), now + 1000) : Number.POSITIVE_INFINITY;
    const delayMs = Math.max(Math.min(sync.nextPollAt(), resumeAt) - now, MIN_POLL_DELAY_MS);
    this.#cancelPoll = clock.after(delayMs, () => void this.#poll());
  }

  async #poll(): Promise<void> {
    // A failed job has been logged already, and viewers get its error when they next ask.
    const outcome = await this.sync.refresh({ priority: "poll", timeoutMs: POLL_TIMEOUT_MS }).catch(() => "STALE");
    if (outcome !== "STALE") this.sync.resumeLoading();
    this.#schedule();
  }

  async #pollForWebhook(): Promise<void> {
    if (this.#isStopped) return;
    const { sync, clock } = this;
    const { version } = sync.history;
    await this.#poll();
    this.#cancelRecheck?.();
    this.#cancelRecheck = clock.after(WEBHOOK_RECHECK_MS, () => {
      if (sync.history.version !== version || !this.hasSubscribers) return;
      this.freshness.markChanged(sync.scope.key, clock.now());
      void this.#poll();
    });
  }
}
