import { EventEmitter } from "node:events";
import { LRUCache } from "lru-cache";
import { BurnlineError } from "../shared/errors.js";
import { rateLimited } from "../shared/github/failure.js";
import { Freshness, type Scope } from "./cache/freshness.js";
import { RedisStore } from "./cache/redis.js";
import type { Notice, SharedStore } from "./cache/shared.js";
import { type Config, secretsOf } from "./config/config.js";
import { GitHubClient } from "./github/client.js";
import { createLogger, type Logger, withoutSecrets } from "./log.js";
import { Metrics } from "./metrics.js";
import type { Runtime } from "./runtime.js";
import { Timers } from "./timers.js";

/** News for the caches, from this replica or another. */
interface Events {
  /** GitHub reported a change in a scope. */
  changed: [scope: string];
  /** Nothing whose key begins like this may be served any more. */
  purged: [prefix: string];
  /** Another replica stored a repo's new state. */
  saved: [scope: string];
  /** Another replica waits for a job on a repo. */
  wanted: [scope: string, job: string];
}

const REPEAT_LOG_MS = 60_000;

/** What all parts of one server share. */
export class Context {
  readonly timers = new Timers();
  readonly events = new EventEmitter<Events>();
  readonly metrics = new Metrics();
  readonly logger: Logger;
  readonly client: GitHubClient;
  readonly freshness: Freshness;
  readonly store: SharedStore | null;
  /** The clock that reports are dated by. */
  readonly now: () => number;
  readonly #logged = new LRUCache<string, true>({ max: 100, ttl: REPEAT_LOG_MS, ttlResolution: 0 });

  constructor(
    readonly config: Config,
    readonly runtime: Runtime,
  ) {
    const secrets = secretsOf(config);
    this.logger = runtime.logger ? withoutSecrets(runtime.logger, secrets) : createLogger(secrets);
    this.now = runtime.now ?? Date.now;
    this.freshness = new Freshness(config, this.timers);
    this.client = new GitHubClient(config, this.timers, {
      proxy: runtime.proxy,
      retryMs: [200],
      observe: (status, seconds) => this.metrics.countCall(status, seconds),
      onPause: ({ id }, until) => this.store?.tell({ kind: "paused", credential: id, until }),
    });
    this.store = config.redisUrl ? new RedisStore(config, this.timers, this.logger, (news) => this.#hear(news)) : null;
  }

  /** `subject` is `owner/name` or `owner`. */
  scopeOf(subject: string): Scope {
    const credential = this.client.credentials.for(subject);
    return { credential, key: `${credential.id}:${subject.toLowerCase()}:` };
  }

  reportChange({ key }: Scope): void {
    const notice = { kind: "changed", scope: key, at: Date.now() } as const;
    this.store?.tell(notice);
    this.#hear(notice);
  }

  /** Drops every copy that an error shows we may no longer see: of one repo, or of all under a rejected token. */
  purgeIfGone(error: unknown, { key, credential }: Scope): void {
    if (!(error instanceof BurnlineError && error.accessGone)) return;
    const prefix = error.code === "bad_credentials" ? `${credential.id}:` : key;
    const notice = { kind: "purged", scope: prefix } as const;
    // Told any sooner, the others could read their copies back from Redis.
    void this.store?.purge(prefix).then(() => this.store?.tell(notice));
    this.#hear(notice);
  }

  /** Each kind is logged once a minute, so that neither an outage nor a caller can flood the log. */
  warnOnce(code: string, message: string, subject?: string): void {
    if (this.#isNews(code)) this.logger.warn({ code, subject }, message);
  }

  /** `key` is the cache key of the work that failed. */
  readonly logFailure = (error: unknown, key = ""): void => {
    const subject = key.split(":")[1];
    if (error instanceof BurnlineError) this.warnOnce(error.code, error.message, subject);
    else if (this.#isNews(String(error))) this.logger.error({ error, subject }, "Something failed unexpectedly.");
  };

  async close(): Promise<void> {
    this.timers.close();
    await Promise.all([this.client.close(), this.store?.close()]);
  }

  #isNews(kind: string): boolean {
    if (this.timers.closed || this.#logged.has(kind)) return false;
    this.#logged.set(kind, true);
    return true;
  }

  #hear(notice: Notice): void {
    if (notice.kind === "paused") {
      const credential = this.client.credentials.inUse().find(({ id }) => id === notice.credential);
      credential?.quota.pause(rateLimited(notice.until), notice.until);
    } else if (notice.kind === "wanted") {
      this.events.emit("wanted", notice.scope, notice.job);
    } else {
      // Another replica's clock may run ahead, and nothing could be asked after a change dated in the future.
      if (notice.kind === "changed") this.freshness.noteChange(notice.scope, Math.min(notice.at, Date.now()));
      this.events.emit(notice.kind, notice.scope);
    }
  }
}
