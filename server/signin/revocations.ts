import { EventEmitter } from "node:events";
import { LRUCache } from "lru-cache";
import type { Clock } from "../base/clock.js";
import { SingleFlight } from "../base/single-flight.js";
import type { Cluster } from "../cluster/cluster.js";
import type { Database } from "../database/database.js";
import { addRevocation, revokedSince } from "../database/sign-in.js";

const READ_EVERY_MS = 1000;
/** A busy server reads in the background. After a quiet spell of this length, a request waits for the read. */
const MAX_AGE_MS = 3000;
const MAX_WAIT_MS = 500;
/** Each read goes back this far before the last, as replicas' clocks differ. */
const OVERLAP_MS = 5 * 60_000;

/**
 * The ids of cookies that must not work again: sessions that have ended, and sign-in attempts that were used.
 * Replicas share them through Redis and the database, whichever they have.
 */
export class Revocations {
  readonly #ids = new LRUCache<string, true>({ max: 100_000 });
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #reads: SingleFlight<void>;
  #readAt = 0;
  #triedAt = 0;

  constructor(
    private readonly database: Database | null,
    private readonly cluster: Cluster | null,
    private readonly clock: Clock,
  ) {
    this.#reads = new SingleFlight(clock);
    cluster?.onMessage("revoked", ({ id }) => this.#remember(id));
  }

  /** As far as this replica knows. */
  has(id: string): boolean {
    return this.#ids.has(id);
  }

  /** Learns of an id that was revoked before this replica was listening. */
  async load(id: string): Promise<void> {
    if (await this.cluster?.getHeader(`revoked:${id}`)) this.#remember(id);
  }

  /** Learns what other replicas wrote to the database, with at most one query a second for all sessions. */
  refresh(now: number): Promise<unknown> | undefined {
    if (!this.database) return undefined;
    const age = now - this.#triedAt;
    if (age < READ_EVERY_MS) return undefined;
    const { done, startedAt } = this.#reads.run("", () => this.#read());
    const waitMs = startedAt + MAX_WAIT_MS - now;
    return age > MAX_AGE_MS && waitMs > 0 ? this.clock.within(waitMs, done) : undefined;
  }

  /** False if it had been revoked before. On this replica it takes effect at once. */
  async add(id: string, expiresAt: number): Promise<boolean> {
    if (this.has(id)) return false;
    this.#remember(id);
    const { cluster, database, clock } = this;
    const key = `revoked:${id}`;
    if (await cluster?.getHeader(key)) return false;
    const [isNew] = await Promise.all([
      database?.write((db) => addRevocation(db, id, clock.now(), expiresAt)),
      cluster?.set(key, { header: {}, bytes: Buffer.alloc(0) }),
      cluster?.publish({ kind: "revoked", id }),
    ]);
    return isNew !== false;
  }

  /** Returns a function that stops listening. */
  onRevoked(id: string, listener: () => void): () => void {
    this.#events.once(id, listener);
    return () => void this.#events.off(id, listener);
  }

  async #read(): Promise<void> {
    const now = this.clock.now();
    const ids = await this.database?.read((db) => revokedSince(db, this.#readAt - OVERLAP_MS));
    this.#triedAt = now;
    if (ids) this.#readAt = now;
    for (const id of ids ?? []) this.#remember(id);
  }

  #remember(id: string): void {
    this.#ids.set(id, true);
    this.#events.emit(id);
  }
}
