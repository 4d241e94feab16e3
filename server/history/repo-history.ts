import { randomUUID } from "node:crypto";
import { BurnlineError } from "../../shared/errors.js";
import { Semaphore } from "../../shared/semaphore.js";
import type { Fetched } from "../cache/freshness.js";
import type { Scope } from "../github/scope.js";
import type { Source, Tracker } from "../sources/source.js";
import type { HistoryStore } from "./store.js";
import { isSameVersion, type Versioned, versionOf } from "./version.js";

interface Listeners {
  /** The version changed, by a read from GitHub or a load from a store. */
  onChange(): void;
  /** A new version was saved where other replicas can load it. */
  onShared(): void;
}

interface UpdateOptions {
  readonly isPoll: boolean;
  /** Someone is waiting for a first chart. */
  readonly isUrgent: boolean;
}

/** The working copy of one repo's history: a source's tracker, its version, and the stores that it is saved to. */
export class RepoHistory implements Versioned, Fetched {
  readonly tracker: Tracker;
  version = "";
  askedAt = 0;
  checkedAt = 0;
  readonly #discarded = new AbortController();
  /** For each store, the version that we last saved there or loaded from there. */
  readonly #stored = new Map<HistoryStore, Versioned>();
  /** Saves run one at a time, so that an older state cannot overwrite a newer one. */
  readonly #saves = new Semaphore(1);
  readonly #updates = new Set<UpdateOptions>();

  constructor(
    private readonly scope: Scope,
    source: Source,
    /** The fastest first. */
    private readonly stores: readonly HistoryStore[],
    private readonly listeners: Listeners,
  ) {
    this.tracker = source.createTracker(scope, {
      signal: this.#discarded.signal,
      isUrgent: () => [...this.#updates].some(({ isUrgent }) => isUrgent),
      onChange: () => this.#setVersion(randomUUID()),
    });
  }

  /** False until a first poll has succeeded, here or on the replica that saved what we loaded. */
  get hasData(): boolean {
    return this.checkedAt > 0;
  }

  get isUpdating(): boolean {
    return this.#updates.size > 0;
  }

  /** Aborted once the history is discarded. */
  get signal(): AbortSignal {
    return this.#discarded.signal;
  }

  /** Makes reads in flight fail at their next call, and stops all further saves. */
  discard(): void {
    this.#discarded.abort(accessWithdrawn(this.scope.subject));
  }

  /** Runs `read`, which reads from GitHub through the tracker, and saves what it got even if it fails half way. */
  async update(read: () => Promise<void>, options: UpdateOptions): Promise<void> {
    this.#updates.add(options);
    try {
      await read();
    } finally {
      await this.#save(this.stores, options.isPoll).finally(() => this.#updates.delete(options));
    }
  }

  /** Lets other replicas see how far a long update has come. */
  async checkpoint(): Promise<void> {
    const shared = this.stores.filter(({ isShared }) => isShared);
    if (this.isUpdating) await this.#save(shared, false);
  }

  /** Takes over a stored record, unless ours is newer. Not during an update, whose reads began from our state. */
  async load(): Promise<void> {
    for (const [index, store] of this.stores.entries()) {
      if (this.isUpdating) return;
      const known = this.#stored.get(store);
      const record = await store.load(this.scope.key, known);
      const wasOvertaken = this.isUpdating || this.#stored.get(store) !== known;
      if (!record || wasOvertaken || !(record.checkedAt >= this.checkedAt)) continue;
      if (!this.tracker.restore(record.state)) continue;
      this.#stored.set(store, versionOf(record));
      this.askedAt = record.askedAt;
      this.checkedAt = record.checkedAt;
      if (record.version !== this.version) this.#setVersion(record.version);
      await this.#save(this.stores.slice(0, index), false);
    }
  }

  async #save(stores: readonly HistoryStore[], isPoll: boolean): Promise<void> {
    for (const store of stores) await this.#saves.run(() => this.#saveTo(store, isPoll));
  }

  async #saveTo(store: HistoryStore, isPoll: boolean): Promise<void> {
    const before = this.#stored.get(store);
    if (!this.hasData || isSameVersion(this, before)) return;
    const record = { ...versionOf(this), askedAt: this.askedAt, state: this.tracker.state };
    if (!(await store.save(this.scope.key, record, { signal: this.signal, isPoll }))) return;
    this.#stored.set(store, versionOf(record));
    if (store.isShared && record.version !== before?.version) this.listeners.onShared();
  }

  #setVersion(version: string): void {
    this.version = version;
    if (!this.signal.aborted) this.listeners.onChange();
  }
}

export function accessWithdrawn(repo: string): BurnlineError {
  const message = `GitHub withdrew access to ${repo} while it was being read. Check the token, and try again.`;
  return new BurnlineError("access_withdrawn", message, { status: 502 });
}
