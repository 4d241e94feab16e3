import { LRUCache } from "lru-cache";
import { DAY_MS } from "../../shared/calendar/day.js";
import type { Clock } from "../base/clock.js";
import type { Scope } from "../github/scope.js";
import type { RepoSync } from "./repo-sync.js";

interface Fetches {
  readonly scope: Scope;
  /** Returns the repo's sync, which is made afresh if it was dropped as idle. */
  readonly open: () => RepoSync;
  readonly firstAt: number;
  lastAt: number;
  /** When it was last polled from here, with or without success. */
  triedAt: number;
}

/** Fetches count as regular once two are this far apart, and until none has come for a long weekend. */
const APART_MS = 5 * 60_000;
const FORGET_MS = 3 * DAY_MS;
const POLL_INTERVAL_MS = 10 * 60_000;
/** However many repos there are, one is polled this often at most. */
const SPACING_MS = 20_000;
const TICK_MS = 1000;

/**
 * Keeps polling the repos whose images are fetched regularly. The next fetch then has little to catch up on, and if
 * GitHub is slow just then, the image that stands in is minutes old.
 */
export class WarmImages {
  /** By scope key. */
  readonly #repos = new LRUCache<string, Fetches>({ max: 5000 });
  #polledAt = 0;
  #isTicking = false;

  constructor(
    private readonly peek: (scope: Scope) => RepoSync | undefined,
    private readonly clock: Clock,
  ) {}

  record(scope: Scope, open: () => RepoSync): void {
    // Without a token even a quiet poll is charged, against 60 calls an hour.
    if (scope.credential.kind === "none") return;
    const now = this.clock.now();
    const known = this.#repos.get(scope.key);
    if (known && now - known.lastAt < FORGET_MS) known.lastAt = now;
    else this.#repos.set(scope.key, { scope, open, firstAt: now, lastAt: now, triedAt: 0 });
    if (!this.#isTicking) this.clock.every(TICK_MS, () => void this.#pollOldest());
    this.#isTicking = true;
  }

  async #pollOldest(): Promise<void> {
    const now = this.clock.now();
    if (Math.abs(now - this.#polledAt) < SPACING_MS) return;
    let oldest: { fetches: Fetches; at: number } | undefined;
    for (const [key, fetches] of [...this.#repos]) {
      const { scope, firstAt, lastAt, triedAt } = fetches;
      if (now - lastAt >= FORGET_MS) this.#repos.delete(key);
      else if (lastAt - firstAt >= APART_MS && scope.credential.quota.isPlentiful) {
        const at = Math.max(this.peek(scope)?.history.checkedAt ?? lastAt, triedAt);
        if (at <= (oldest?.at ?? now - POLL_INTERVAL_MS)) oldest = { fetches, at };
      }
    }
    if (!oldest) return;
    this.#polledAt = now;
    oldest.fetches.triedAt = now;
    const sync = oldest.fetches.open();
    await sync.pollIfStored();
    sync.resumeLoading();
  }
}
