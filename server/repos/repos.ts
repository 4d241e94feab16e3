import { Flights } from "../cache/flights.js";
import type { Scope } from "../cache/freshness.js";
import { bytesFor } from "../cache/shelves.js";
import type { Context } from "../context.js";
import { Audience } from "./audience.js";
import { isJob, ServedRepo } from "./served-repo.js";

export interface Held {
  readonly repo: ServedRepo;
  readonly audience: Audience;
}

const COUNT_AGAIN_MS = 1000;

/** The repos that this replica holds, within their share of the cache. */
export class Repos {
  readonly #held = new Map<string, Held>();
  readonly #flights: Flights<void>;
  readonly #maxBytes: number;
  readonly #tidySoon: () => void;
  #watched = { count: 1, at: 0 };

  constructor(private readonly context: Context) {
    const { config, events, timers } = context;
    this.#flights = new Flights(config.pollSeconds * 1000, context.logFailure);
    this.#maxBytes = bytesFor("repos", config.cacheMegabytes);
    this.#tidySoon = timers.throttle(
      () => 250,
      () => this.#tidy(),
    );
    context.freshness.watched = () => this.countWatched();
    events.on("changed", (scope) => {
      this.#flights.forgetRefusals(scope);
      this.#held.get(scope)?.audience.hearOfChange();
    });
    events.on("purged", (prefix) => {
      for (const [scope, { repo }] of this.#held) if (scope.startsWith(prefix)) repo.forget();
    });
    events.on("saved", (scope) => {
      const held = this.#held.get(scope);
      if (held?.audience.isWatching(Date.now())) held.repo.known.pull().catch(context.logFailure);
    });
    events.on("wanted", (scope, job) => {
      const repo = this.#held.get(scope)?.repo;
      if (repo && repo.known.steps > 0 && isJob(job)) repo.run(job);
    });
  }

  get bytes(): number {
    return [...this.#held.values()].reduce((sum, { repo }) => sum + repo.known.bytes, 0);
  }

  peek(scope: Scope): ServedRepo | undefined {
    return this.#held.get(scope.key)?.repo;
  }

  /** For a caller who is asking for it now. */
  use(name: string, scope: Scope): Held {
    const held = this.#held.get(scope.key) ?? this.#create(name, scope);
    held.repo.usedAt = Date.now();
    return held;
  }

  countWatched(): number {
    const now = Date.now();
    if (now - this.#watched.at > COUNT_AGAIN_MS) {
      const watched = [...this.#held.values()].filter(
        ({ repo, audience }) => repo.known.checkedAt && audience.isWatching(now),
      );
      this.#watched = { count: Math.max(1, watched.length), at: now };
    }
    return this.#watched.count;
  }

  #create(name: string, scope: Scope): Held {
    const repo: ServedRepo = new ServedRepo(name, scope, this.context, this.#flights, {
      onNews: () => audience.tell(),
      onSettled: () => {
        this.#tidySoon();
        // A failure is on record a moment after its job has ended.
        if (audience.viewers.size > 0) this.context.timers.after(0, () => audience.plan());
      },
    });
    const audience = new Audience(this.context, repo);
    this.#held.set(scope.key, { repo, audience });
    this.#tidySoon();
    return { repo, audience };
  }

  /** Drops repos that gave nothing, then those unused longest. One in use stays: reading it again would cost quota. */
  #tidy(): void {
    let { bytes } = this;
    const byAge = [...this.#held.values()].sort((a, b) => a.repo.usedAt - b.repo.usedAt);
    const latest = byAge.findLast(({ repo }) => repo.known.checkedAt);
    for (const held of byAge) {
      const { repo, audience } = held;
      if (repo.jobs > 0 || audience.viewers.size > 0 || held === latest) continue;
      if (repo.known.checkedAt && bytes <= this.#maxBytes) continue;
      if (repo.known.checkedAt && audience.isWatching(Date.now())) {
        this.context.warnOnce("cache_full", "A repository in use was dropped from the cache. Raise cacheMegabytes.");
      }
      bytes -= repo.known.bytes;
      this.#held.delete(repo.scope.key);
    }
  }
}
