import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import type { Config } from "../config/config.js";
import { isRecord } from "../github/json.js";
import type { Logger } from "../log.js";
import type { Timers } from "../timers.js";
import type { Notice, SharedStore, Stored } from "./shared.js";

/** Raise it when a stored format changes: entries of another version are then fetched afresh. */
const PREFIX = "burnline:v1:";
const CHANNEL = `${PREFIX}notices`;
const COMMAND_MS = 1000;
const FIRST_CONNECTION_MS = 1000;
/** A lock is renewed while its work lasts, and lapses soon after its replica dies. */
const LOCK_MS = 4000;
const IF_OURS = 'if redis.call("get", KEYS[1]) == ARGV[1] then return redis.call';

/** A value is one line of JSON, then bytes. */
export class RedisStore implements SharedStore {
  readonly #id = randomUUID();
  readonly #locks = new Map<string, { holders: number; stopRenewing: () => void }>();
  /** Purges that Redis missed. Until they are made up for, nothing is read from it. */
  readonly #owedPurges = new Set<string>();
  readonly #keepMs: number;
  readonly #started: Promise<unknown>;
  #connections: Redis[] = [];
  #wasUp = true;

  constructor(
    config: Config,
    private readonly timers: Timers,
    private readonly logger: Logger,
    private readonly hear: (notice: Notice) => void,
  ) {
    this.#keepMs = Math.ceil(Math.max(config.maxStaleHours * 3600, config.pollSeconds, 3600) * 1000);
    this.#started = this.#connect(config.redisUrl as string).catch((error: unknown) => this.#noteFault(error));
  }

  get isUp(): boolean {
    return this.#connections[0]?.status === "ready";
  }

  async read(key: string, unless?: string): Promise<Stored | null> {
    for (const prefix of [...this.#owedPurges]) await this.purge(prefix);
    if (this.#owedPurges.size > 0) return null;
    const value = await this.#try(async (redis) => {
      const isKnown = unless && (await redis.getrange(PREFIX + key, 0, 99)).includes(`"stamp":"${unless}"`);
      return isKnown ? null : redis.getBuffer(PREFIX + key);
    });
    const end = value?.indexOf("\n") ?? -1;
    const head = value && parse(value.toString("utf8", 0, end));
    return head ? { head, bytes: value.subarray(end + 1) } : null;
  }

  async write(key: string, { head, bytes }: Stored): Promise<void> {
    const value = Buffer.concat([Buffer.from(`${JSON.stringify(head)}\n`), bytes]);
    await this.#try((redis) => redis.set(PREFIX + key, value, "PX", this.#keepMs));
  }

  async remove(key: string): Promise<void> {
    await this.#try((redis) => redis.unlink(PREFIX + key));
  }

  async purge(prefix: string): Promise<void> {
    if (this.#owedPurges.size < 1000) this.#owedPurges.add(prefix);
    await this.#try(async (redis) => {
      for await (const keys of redis.scanStream({ match: `${PREFIX}${prefix}*`, count: 1000 })) {
        if (keys.length > 0) await redis.unlink(keys as string[]);
      }
      this.#owedPurges.delete(prefix);
    });
  }

  /** Work within one replica shares the lock. */
  async lock(name: string): Promise<(() => void) | null> {
    const key = `${PREFIX}lock:${name}`;
    if (!this.#locks.has(key)) {
      const answer = await this.#try((redis) => redis.set(key, this.#id, "PX", LOCK_MS, "NX"));
      if (answer === null && !this.#locks.has(key)) return null;
    }
    const lock = this.#locks.get(key) ?? { holders: 0, stopRenewing: () => {} };
    const renewLater = (): void => {
      lock.stopRenewing = this.timers.after(LOCK_MS / 4, () => {
        void this.#try((redis) => redis.eval(`${IF_OURS}("pexpire", KEYS[1], ${LOCK_MS}) end`, 1, key, this.#id));
        renewLater();
      });
    };
    if (lock.holders++ === 0) renewLater();
    this.#locks.set(key, lock);
    return () => {
      if (--lock.holders > 0) return;
      lock.stopRenewing();
      void this.#unlock(key);
    };
  }

  tell(notice: Notice): void {
    void this.#try((redis) => redis.publish(CHANNEL, JSON.stringify({ ...notice, from: this.#id })));
  }

  async close(): Promise<void> {
    await Promise.all([this.#started, ...[...this.#locks.keys()].map((key) => this.#unlock(key))]);
    for (const connection of this.#connections.splice(0)) connection.disconnect();
  }

  async #unlock(key: string): Promise<void> {
    this.#locks.delete(key);
    await this.#try((redis) => redis.eval(`${IF_OURS}("del", KEYS[1]) end`, 1, key, this.#id));
  }

  async #connect(url: string): Promise<void> {
    const { Redis } = await import("ioredis");
    if (this.timers.closed) return;
    const options = {
      protocol: 2,
      commandTimeout: COMMAND_MS,
      disconnectTimeout: 0,
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      autoResubscribe: false,
      autoResendUnfulfilledCommands: false,
      retryStrategy: (tries: number) => Math.min(tries * 200, 2000),
    } as const;
    const [commands, notices] = [new Redis(url, options), new Redis(url, options)];
    this.#connections = [commands, notices];
    notices.on("message", (_channel: string, text: string) => {
      const notice = parse(text);
      if (notice && notice.from !== this.#id) this.hear(notice as Notice);
    });
    commands.on("ready", () => {
      if (!this.#wasUp) this.logger.info({}, "Redis is back.");
      this.#wasUp = true;
    });
    const firstTries = this.#connections.map(
      (connection) =>
        new Promise<void>((resolve) => {
          const onFault = (error: unknown): void => resolve(this.#noteFault(error));
          connection.on("error", onFault).on("ready", () => {
            if (connection === commands) resolve();
            else connection.subscribe(CHANNEL).then(() => resolve(), onFault);
          });
        }),
    );
    await this.timers.within(FIRST_CONNECTION_MS, Promise.all(firstTries));
  }

  /** Undefined where Redis is away or refuses. */
  async #try<Result>(command: (redis: Redis) => Promise<Result>): Promise<Result | undefined> {
    await this.#started;
    try {
      return this.isUp ? await command(this.#connections[0] as Redis) : undefined;
    } catch (error) {
      // Connecting afresh takes a Redis that hangs out of use until it answers, so callers do not each wait for it.
      if (this.isUp && /timed out/.test((error as Error).message)) this.#connections[0]?.disconnect(true);
      this.#noteFault(error);
      return undefined;
    }
  }

  #noteFault(error: unknown): void {
    if (this.#wasUp && !this.timers.closed) {
      const { code, message } = error as NodeJS.ErrnoException;
      this.logger.warn({ cause: code ?? message }, "Redis cannot be used; carrying on from memory. Check redisUrl.");
    }
    this.#wasUp = false;
  }
}

function parse(text: string): Record<string, unknown> | null {
  try {
    const value: unknown = JSON.parse(text);
    return isRecord(value) ? value : null;
  } catch {
    return null;
  }
}
