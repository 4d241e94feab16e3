import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import type { Redis } from "ioredis";
import type { Clock } from "../base/clock.js";
import { parseRecord } from "../base/json.js";
import type { Logger } from "../base/log.js";
import type { Config } from "../config/config.js";
import type { Cluster, Message, MessageOf, SharedEntry } from "./cluster.js";

/** Raise it when a stored format changes: entries of another version are then fetched afresh. */
const PREFIX = "burnline:v1:";
const CHANNEL = `${PREFIX}notices`;
const MAX_HEADER_BYTES = 256;
const COMMAND_TIMEOUT_MS = 1000;
const FIRST_CONNECTION_MS = 1000;
/** A lock is renewed while its work lasts, and lapses soon after its replica dies. */
const LOCK_TTL_MS = 4000;
const IF_OURS = 'if redis.call("get", KEYS[1]) == ARGV[1] then return redis.call';

/** A Cluster on Redis. An entry is stored as one line of JSON, its header, followed by its bytes. */
export class RedisCluster implements Cluster {
  readonly #messages = new EventEmitter();
  readonly #id = randomUUID();
  readonly #locks = new Map<string, { holders: number; stopRenewing: () => void }>();
  /** Purges that Redis missed. Until they have been repeated, nothing is read from it. */
  readonly #pendingPurges = new Set<string>();
  readonly #ttlMs: number;
  readonly #started: Promise<unknown>;
  #connections: Redis[] = [];
  #wasUp = true;

  constructor(
    config: Pick<Config, "redisUrl" | "maxStaleHours" | "pollSeconds">,
    private readonly clock: Clock,
    private readonly logger: Logger,
  ) {
    this.#ttlMs = Math.ceil(Math.max(config.maxStaleHours * 3600, config.pollSeconds, 3600) * 1000);
    this.#started = this.#connect(config.redisUrl as string).catch((error: unknown) => this.#logOutage(error));
  }

  get isUp(): boolean {
    return this.#connections[0]?.status === "ready";
  }

  get(key: string): Promise<SharedEntry | null> {
    return this.#read((redis) => redis.getBuffer(PREFIX + key));
  }

  async getHeader(key: string): Promise<SharedEntry["header"] | null> {
    return (await this.#read((redis) => redis.getrangeBuffer(PREFIX + key, 0, MAX_HEADER_BYTES)))?.header ?? null;
  }

  async set(key: string, { header, bytes }: SharedEntry): Promise<boolean> {
    const value = Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), bytes]);
    return (await this.#try((redis) => redis.set(PREFIX + key, value, "PX", this.#ttlMs))) === "OK";
  }

  async delete(key: string): Promise<void> {
    await this.#try((redis) => redis.unlink(PREFIX + key));
  }

  async purge(prefix: string): Promise<void> {
    if (this.#pendingPurges.size < 1000) this.#pendingPurges.add(prefix);
    await this.#try(async (redis) => {
      for await (const keys of redis.scanStream({ match: `${PREFIX}${prefix}*`, count: 1000 })) {
        if (keys.length > 0) await redis.unlink(keys as string[]);
      }
      this.#pendingPurges.delete(prefix);
    });
  }

  /** The lock is re-entrant: any number of tasks on this replica can hold it at once. */
  async tryLock(name: string): Promise<(() => void) | null> {
    const key = `${PREFIX}lock:${name}`;
    if (!this.#locks.has(key)) {
      const answer = await this.#try((redis) => redis.set(key, this.#id, "PX", LOCK_TTL_MS, "NX"));
      if (answer === null && !this.#locks.has(key)) return null;
    }
    const lock = this.#locks.get(key) ?? { holders: 0, stopRenewing: () => {} };
    const renewLater = (): void => {
      lock.stopRenewing = this.clock.after(LOCK_TTL_MS / 4, () => {
        void this.#try((redis) => redis.eval(`${IF_OURS}("pexpire", KEYS[1], ${LOCK_TTL_MS}) end`, 1, key, this.#id));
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

  onMessage<Kind extends Message["kind"]>(kind: Kind, listener: (message: MessageOf<Kind>) => void): void {
    this.#messages.on(kind, listener);
  }

  publish(message: Message): void {
    void this.#try((redis) => redis.publish(CHANNEL, JSON.stringify({ ...message, from: this.#id })));
  }

  async close(): Promise<void> {
    await Promise.all([this.#started, ...[...this.#locks.keys()].map((key) => this.#unlock(key))]);
    for (const connection of this.#connections.splice(0)) connection.disconnect();
  }

  async #read(command: (redis: Redis) => Promise<Buffer | null>): Promise<SharedEntry | null> {
    for (const prefix of [...this.#pendingPurges]) await this.purge(prefix);
    const value = this.#pendingPurges.size === 0 && (await this.#try(command));
    if (!value) return null;
    const end = value.indexOf("\n");
    const header = parseRecord(value.toString("utf8", 0, end));
    return header && { header, bytes: value.subarray(end + 1) };
  }

  async #unlock(key: string): Promise<void> {
    this.#locks.delete(key);
    await this.#try((redis) => redis.eval(`${IF_OURS}("del", KEYS[1]) end`, 1, key, this.#id));
  }

  async #connect(url: string): Promise<void> {
    const { Redis } = await import("ioredis");
    if (this.clock.closed) return;
    const options = {
      protocol: 2,
      commandTimeout: COMMAND_TIMEOUT_MS,
      disconnectTimeout: 0,
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      autoResubscribe: false,
      autoResendUnfulfilledCommands: false,
      retryStrategy: (tries: number) => Math.min(tries * 200, 2000),
    } as const;
    const [commands, subscriber] = [new Redis(url, options), new Redis(url, options)];
    this.#connections = [commands, subscriber];
    subscriber.on("message", (_channel: string, text: string) => {
      const message = parseRecord(text);
      // An EventEmitter throws an "error" event that has no listener, so unknown kinds are not emitted.
      const kind = String(message?.kind);
      if (message?.from !== this.#id && this.#messages.listenerCount(kind) > 0) this.#messages.emit(kind, message);
    });
    commands.on("ready", () => {
      if (!this.#wasUp) this.logger.info({}, "Redis is back.");
      this.#wasUp = true;
    });
    const firstTries = this.#connections.map(
      (connection) =>
        new Promise<void>((resolve) => {
          const onError = (error: unknown): void => resolve(this.#logOutage(error));
          connection.on("error", onError).on("ready", () => {
            if (connection === commands) resolve();
            else connection.subscribe(CHANNEL).then(() => resolve(), onError);
          });
        }),
    );
    await this.clock.within(FIRST_CONNECTION_MS, Promise.all(firstTries));
  }

  /** Undefined if Redis is down or the command fails. */
  async #try<Result>(command: (redis: Redis) => Promise<Result>): Promise<Result | undefined> {
    await this.#started;
    try {
      return this.isUp ? await command(this.#connections[0] as Redis) : undefined;
    } catch (error) {
      // Reconnecting marks a hung Redis as down until it answers again, so that each caller need not wait for the timeout.
      if (this.isUp && /timed out/.test((error as Error).message)) this.#connections[0]?.disconnect(true);
      this.#logOutage(error);
      return undefined;
    }
  }

  #logOutage(error: unknown): void {
    if (this.#wasUp && !this.clock.closed) {
      const { code, message } = error as NodeJS.ErrnoException;
      this.logger.warn({ cause: code ?? message }, "Redis cannot be used; carrying on from memory. Check redisUrl.");
    }
    this.#wasUp = false;
  }
}
