import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import { isIP } from "node:net";
import type { Redis } from "ioredis";
import type { Clock } from "../base/clock.js";
import { parseRecord } from "../base/json.js";
import type { Logger } from "../base/log.js";
import type { Config } from "../config/config.js";
import type { Cluster, SharedEntry } from "./cluster.js";
import { HeldLocks } from "./held-locks.js";
import { type Message, type MessageOf, parseMessage } from "./message.js";

/** Raise it when a stored format changes: entries of another version are then fetched afresh. */
const PREFIX = "burnline:v1:";
const CHANNEL = `${PREFIX}notices`;
const MAX_HEADER_BYTES = 256;
const COMMAND_TIMEOUT_MS = 1000;
const FIRST_CONNECTION_MS = 1000;
/** A lock is renewed while its work lasts, and lapses soon after its replica dies. */
const LOCK_TTL_MS = 4000;
const RECHECK_WRITES_MS = 1000;
const IF_OURS = 'if redis.call("get", KEYS[1]) == ARGV[1] then return redis.call';
const RECORD_TTL_DAYS = 100;
const REPLACE = `if (redis.call("get", KEYS[1]) or "") == ARGV[1] then
  return redis.call("set", KEYS[1], ARGV[2], "EX", ${RECORD_TTL_DAYS * 86_400}) end`;

/** A Cluster on Redis. An entry is stored as one line of JSON, its header, followed by its bytes. */
export class RedisCluster implements Cluster {
  readonly #messages = new EventEmitter();
  readonly #id = randomUUID();
  readonly #locks: HeldLocks;
  /** Purges that Redis missed. Until they have been repeated, nothing is read from it. */
  readonly #pendingPurges = new Set<string>();
  readonly #ttlMs: number;
  readonly #started: Promise<unknown>;
  #connections: Redis[] = [];
  #wasUp = true;
  /** Redis answers but takes no writes: it is out of memory, read-only, or cannot save. */
  #refusesWrites = false;
  #cancelRecheck: (() => void) | undefined;

  constructor(
    config: Pick<Config, "redisUrl" | "maxStaleHours" | "pollSeconds">,
    private readonly clock: Clock,
    private readonly logger: Logger,
  ) {
    this.#ttlMs = Math.ceil(Math.max(config.maxStaleHours * 3600, config.pollSeconds, 3600) * 1000);
    const ifOurs = (key: string, call: string): Promise<unknown> =>
      this.#try((redis) => redis.eval(`${IF_OURS}(${call}) end`, 1, key, this.#id));
    this.#locks = new HeldLocks(clock, LOCK_TTL_MS / 4, {
      take: async (key) => (await this.#try((redis) => redis.set(key, this.#id, "PX", LOCK_TTL_MS, "NX"))) !== null,
      renew: (key) => ifOurs(key, `"pexpire", KEYS[1], ${LOCK_TTL_MS}`),
      release: (key) => ifOurs(key, '"del", KEYS[1]'),
    });
    this.#started = this.#connect(config.redisUrl as string).catch((error: unknown) => this.#logOutage(error));
  }

  get isUp(): boolean {
    return this.#isConnected && !this.#refusesWrites;
  }

  get #isConnected(): boolean {
    return this.#connections[0]?.status === "ready";
  }

  async get(key: string): Promise<SharedEntry | null> {
    const entry = await this.#read((redis) => redis.getBuffer(PREFIX + key));
    if (!entry) return null;
    // Release 0.1 writes no length.
    const { length = entry.bytes.length, ...header } = entry.header;
    return length === entry.bytes.length ? { header, bytes: entry.bytes } : null;
  }

  async getHeader(key: string): Promise<SharedEntry["header"] | null> {
    return (await this.#read((redis) => redis.getrangeBuffer(PREFIX + key, 0, MAX_HEADER_BYTES)))?.header ?? null;
  }

  async set(key: string, { header, bytes }: SharedEntry): Promise<boolean> {
    const value = Buffer.concat([Buffer.from(`${JSON.stringify({ ...header, length: bytes.length })}\n`), bytes]);
    return (await this.#try((redis) => redis.set(PREFIX + key, value, "PX", this.#ttlMs))) === "OK";
  }

  async delete(key: string): Promise<void> {
    await this.#try((redis) => redis.unlink(PREFIX + key));
  }

  getRecord(key: string): Promise<string | null | undefined> {
    return this.#try((redis) => redis.get(PREFIX + key));
  }

  replaceRecord(key: string, expected: string | null, text: string): Promise<boolean | undefined> {
    return this.#try(async (redis) => (await redis.eval(REPLACE, 1, PREFIX + key, expected ?? "", text)) === "OK");
  }

  async purge(prefix: string): Promise<boolean> {
    if (this.#pendingPurges.size < 1000) this.#pendingPurges.add(prefix);
    const isDone = await this.#try(async (redis) => {
      for await (const keys of redis.scanStream({ match: `${PREFIX}${prefix}*`, count: 1000 })) {
        if (keys.length > 0) await redis.unlink(keys as string[]);
      }
      this.#pendingPurges.delete(prefix);
      return true;
    });
    return isDone === true;
  }

  tryLock(name: string): Promise<(() => void) | null> {
    return this.#locks.tryLock(`${PREFIX}lock:${name}`);
  }

  onMessage<Kind extends Message["kind"]>(kind: Kind, listener: (message: MessageOf<Kind>) => void): void {
    this.#messages.on(kind, listener);
  }

  async publish(message: Message): Promise<void> {
    await this.#try((redis) => redis.publish(CHANNEL, JSON.stringify({ ...message, from: this.#id })));
  }

  async close(): Promise<void> {
    await Promise.all([this.#started, this.#locks.releaseAll()]);
    for (const connection of this.#connections.splice(0)) connection.disconnect();
  }

  async #read(command: (redis: Redis) => Promise<Buffer | null>): Promise<SharedEntry | null> {
    for (const prefix of [...this.#pendingPurges]) await this.purge(prefix);
    const value = this.#pendingPurges.size === 0 && (await this.#try(command));
    if (!value) return null;
    const end = value.indexOf("\n");
    const header = end < 0 ? null : parseRecord(value.toString("utf8", 0, end));
    return header && { header, bytes: value.subarray(end + 1) };
  }

  async #connect(url: string): Promise<void> {
    const { Redis } = await import("ioredis");
    if (this.clock.closed) return;
    const { protocol, hostname } = new URL(url);
    const options = {
      // Hosted Redis often picks the certificate and the instance by SNI, which Node sends only when it is told to.
      ...(protocol === "rediss:" && { tls: isIP(hostname.replace(/^\[|\]$/g, "")) ? {} : { servername: hostname } }),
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
      const message = parseMessage(text, this.#id);
      if (message) this.#messages.emit(message.kind, message);
    });
    commands.on("ready", () => void this.#checkWrites());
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
      return this.#isConnected ? await command(this.#connections[0] as Redis) : undefined;
    } catch (error) {
      // Reconnecting marks a hung Redis as down until it answers again, so that each caller need not wait for the timeout.
      if (this.#isConnected && /timed out/.test((error as Error).message)) this.#connections[0]?.disconnect(true);
      if ((error as Error).name === "ReplyError") this.#onRefusal(error as Error);
      this.#logOutage(error);
      return undefined;
    }
  }

  #onRefusal({ message }: Error): void {
    this.#refusesWrites = true;
    this.#cancelRecheck ??= this.clock.after(RECHECK_WRITES_MS, () => {
      this.#cancelRecheck = undefined;
      if (!/READONLY/.test(message)) return void this.#checkWrites();
      // After a failover the address leads to the new primary, but open connections stay with the old one.
      for (const connection of this.#connections) connection.disconnect(true);
    });
  }

  async #checkWrites(): Promise<void> {
    if (!(await this.#try((redis) => redis.set(`${PREFIX}lock:probe`, "", "PX", 1)))) return;
    if (!this.#wasUp) this.logger.info({}, "Redis is back.");
    this.#wasUp = true;
    this.#refusesWrites = false;
  }

  #logOutage(error: unknown): void {
    if (this.#wasUp && !this.clock.closed) {
      const { code, message } = error as NodeJS.ErrnoException;
      this.logger.warn({ cause: code ?? message }, "Redis cannot be used; carrying on from memory. Check redisUrl.");
    }
    this.#wasUp = false;
  }
}
