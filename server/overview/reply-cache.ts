import { LRUCache } from "lru-cache";
import type { Clock } from "../base/clock.js";
import type { Body } from "../cache/body.js";

interface Cached {
  readonly body: Promise<Body>;
  readonly version: number;
  readonly repos: number;
  readonly madeAt: number;
  /** The same by the process's own timer, which goes on while a replay's clock stands still. */
  readonly madeAtRealTime: number;
}

const MAX_REPLIES = 8;
/** A reply also depends on the time, so even one whose rows are unchanged is kept only this long. */
const MIN_KEEP_MS = 500;
/** Making a reply takes time for each repo. To lag this much for each keeps that to a fixed share of a core. */
const LAG_MS_PER_REPO = 1;

/** How long a look through this many repos is good for. */
export const keepMsFor = (repos: number): number => Math.max(MIN_KEEP_MS, repos * LAG_MS_PER_REPO);

/** The latest replies, by what their viewers may see, so that any number of pages cost what one does. */
export class ReplyCache {
  readonly #replies = new LRUCache<string, Cached>({ max: MAX_REPLIES });

  constructor(private readonly clock: Clock) {}

  /** `version` is that of the data now, and `repos` is how many the reply is about. */
  get(key: string, { version, repos }: Pick<Cached, "version" | "repos">, make: () => Promise<Body>): Promise<Body> {
    const [madeAt, madeAtRealTime] = [this.clock.now(), performance.now()];
    const cached = this.#replies.get(key);
    if (cached) {
      const ageMs = Math.max(Math.abs(madeAt - cached.madeAt), madeAtRealTime - cached.madeAtRealTime);
      const keepMs = cached.version === version ? keepMsFor(cached.repos) : cached.repos * LAG_MS_PER_REPO;
      if (ageMs < keepMs) return cached.body;
    }
    const body = make();
    this.#replies.set(key, { body, version, repos, madeAt, madeAtRealTime });
    return body;
  }

  /** For when access is gone, which must not lag. */
  clear(): void {
    this.#replies.clear();
  }
}
