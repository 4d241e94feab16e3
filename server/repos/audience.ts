import type { Context } from "../context.js";
import type { ServedRepo } from "./served-repo.js";

export interface Viewer {
  tell(): void;
}

/** Bursts of changes, such as the pages of a long feed, are passed on this far apart. */
const GAP_MS = 500;
const SHORTEST_POLL_GAP_MS = 250;
/** Nobody waits for these polls, so a GitHub that is merely slow need not make open pages say that it is down. */
const PATIENCE_MS = 5000;
/** A webhook can outrun the event feed. */
const SECOND_LOOK_MS = 5000;
/** How long after its last request a repo still counts as watched. */
const WATCHED_MS = 5 * 60_000;

/** Those who watch one repo live. The repo is polled by the clock only while there are any. */
export class Audience {
  readonly viewers = new Set<Viewer>();
  readonly tell: () => void;
  readonly #pollSoon: () => void;
  #cancelPoll: (() => void) | undefined;
  #cancelSecondLook: (() => void) | undefined;

  constructor(
    private readonly context: Context,
    private readonly repo: ServedRepo,
  ) {
    const { timers, freshness } = context;
    const tellAll = timers.throttle(
      () => GAP_MS,
      () => {
        for (const viewer of this.viewers) viewer.tell();
      },
    );
    this.tell = () => this.viewers.size > 0 && tellAll();
    // With little quota left, a busy repo's webhooks must not spend it faster than polls would.
    const gapMs = (): number =>
      Math.max(GAP_MS, repo.scope.credential.quota.lastingPollMs(freshness.watched(), Date.now()) / 4);
    this.#pollSoon = timers.throttle(gapMs, () => void this.#pollForWebhook());
  }

  isWatching(now: number): boolean {
    return this.viewers.size > 0 || now - this.repo.usedAt < WATCHED_MS;
  }

  /** Gives the function that takes the viewer off again. */
  add(viewer: Viewer): () => void {
    this.viewers.add(viewer);
    if (this.viewers.size === 1) this.plan();
    return () => {
      this.viewers.delete(viewer);
      if (this.viewers.size === 0) this.plan();
    };
  }

  hearOfChange(): void {
    if (this.isWatching(Date.now())) this.#pollSoon();
  }

  /** Sets the time of the next poll. */
  plan(): void {
    this.#cancelPoll?.();
    if (this.viewers.size === 0) return;
    const now = Date.now();
    const resumeAt = this.repo.isFresh(now) ? Math.max(this.repo.resumeAt(), now + 1000) : Number.POSITIVE_INFINITY;
    const waitMs = Math.max(Math.min(this.repo.pollAt(now), resumeAt) - now, SHORTEST_POLL_GAP_MS);
    this.#cancelPoll = this.context.timers.after(waitMs, () => void this.#poll());
  }

  async #poll(): Promise<void> {
    // A failure is logged where it happens, and viewers learn of it when they next ask.
    const outcome = await this.repo.confirm({ patienceMs: PATIENCE_MS }).catch(() => "STALE");
    if (outcome !== "STALE") this.repo.resumeHistory();
    this.plan();
  }

  async #pollForWebhook(): Promise<void> {
    const { edition } = this.repo.known;
    await this.#poll();
    this.#cancelSecondLook?.();
    this.#cancelSecondLook = this.context.timers.after(SECOND_LOOK_MS, () => {
      if (this.repo.known.edition !== edition || this.viewers.size === 0) return;
      this.context.freshness.noteChange(this.repo.scope.key, Date.now());
      void this.#poll();
    });
  }
}
