import { randomUUID } from "node:crypto";
import { BurnlineError } from "../../shared/errors.js";
import { Semaphore } from "../../shared/semaphore.js";
import type { Fetched } from "../cache/freshness.js";
import type { Priority } from "../github/priority.js";
import type { Scope } from "../github/scope.js";
import { mergeRecords } from "../sources/format.js";
import type { Source, Tracker } from "../sources/source.js";
import type { HistoryDatabase } from "./history-database.js";
import type { HistoryRecord, HistoryStore } from "./store.js";
import { type Revision, StoredHistory } from "./stored-history.js";
import { isSameVersion, type Versioned, versionOf } from "./version.js";

interface Listeners {
  /** The version changed, by a read from GitHub or a load from a store. */
  onChange(): void;
  /** A new version was saved where other replicas can load it. */
  onShared(): void;
  /** The priority that the tracker's calls have at present. */
  readonly priority: () => Priority;
}

export interface Storage {
  /** Caches of whole records, the fastest first. */
  readonly stores: readonly HistoryStore[];
  readonly histories: HistoryDatabase | null;
}

interface UpdateOptions {
  readonly isPoll: boolean;
  /** Someone is waiting for a first chart. */
  readonly isUrgent: boolean;
}

/** The working copy of one repo's history: a source's tracker, its version, and the places that it is saved to. */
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
  readonly #inDatabase: StoredHistory | null;

  constructor(
    private readonly scope: Scope,
    private readonly source: Source,
    private readonly storage: Storage,
    private readonly listeners: Listeners,
  ) {
    this.#inDatabase = storage.histories && new StoredHistory(storage.histories, scope, source.format);
    this.tracker = source.createTracker(scope, {
      signal: this.#discarded.signal,
      isUrgent: () => [...this.#updates].some(({ isUrgent }) => isUrgent),
      priority: listeners.priority,
      onChange: () => this.#setVersion(randomUUID()),
    });
  }

  /** False until a first poll has succeeded, here or on the replica that saved what we loaded. */
  get hasData(): boolean {
    return this.checkedAt > 0;
  }

  /** GitHub's id of the repo, once it has been read. */
  get githubId(): string | null {
    return this.source.format.githubIdOf(this.tracker.state);
  }

  /** True if there is a database, and it has yet to get some of this. */
  get isUnsaved(): boolean {
    return this.hasData && this.#inDatabase?.isSaved(this.#record()) === false;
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
    this.storage.histories?.database.cancelRetry(this.#syncDatabase);
  }

  /** Runs `read`, which reads from GitHub through the tracker, and saves what it got even if it fails half way. */
  async update(read: () => Promise<void>, options: UpdateOptions): Promise<void> {
    this.#updates.add(options);
    try {
      await read();
    } finally {
      await this.#save(this.storage.stores, options.isPoll).finally(() => this.#updates.delete(options));
      if (this.isUnsaved) await this.#syncDatabase();
    }
  }

  /** Saves how far a long update has come, for other replicas and for the next start. */
  async checkpoint(): Promise<void> {
    const shared = this.storage.stores.filter(({ isShared }) => isShared);
    if (this.isUpdating) await this.#save(shared, false);
    if (this.isUnsaved) await this.#syncDatabase();
  }

  /** After a poll: swaps in the stored past of the repo that it found, if we lack it. If so, poll again. */
  restoreByGitHubId(): Promise<boolean> {
    return this.#saves.run(async () => {
      // What we hold may have been read while the database was away. A save merges that.
      const found = this.hasData ? undefined : await this.#inDatabase?.findByGitHubId(this.tracker.state);
      return found !== undefined && this.#adoptRevision(found);
    });
  }

  /** Takes over what is stored, unless ours is newer. Not during an update, whose reads began from our state. */
  async load(): Promise<void> {
    const { stores } = this.storage;
    for (const [index, store] of stores.entries()) {
      if (this.isUpdating) return;
      const known = this.#stored.get(store);
      const record = await store.load(this.scope.key, known);
      const wasOvertaken = this.isUpdating || this.#stored.get(store) !== known;
      if (!record || wasOvertaken || !(record.checkedAt >= this.checkedAt)) continue;
      const ours = this.hasData ? this.tracker.state : undefined;
      if (!this.#restore(record)) continue;
      this.#stored.set(store, versionOf(record));
      if (ours) this.#mergeOlderEvents(ours, record);
      await this.#save(stores.slice(0, index), false);
    }
    if (this.#inDatabase && !this.isUpdating) await this.#syncDatabase();
  }

  /** A replica that found the shared cache empty has polled more lately than we have, but may know less of the past. */
  #mergeOlderEvents(ours: unknown, theirs: HistoryRecord): void {
    const { format } = this.source;
    if (format.githubIdOf(ours) !== this.githubId) return;
    const { state } = mergeRecords(format, theirs, { ...theirs, state: ours });
    if (state !== theirs.state) this.#restore({ ...theirs, version: randomUUID(), state });
  }

  /** Saves what the database lacks, and takes over what we lack. */
  readonly #syncDatabase = async (): Promise<void> => {
    const hasAdopted = await this.#saves.run(async () => {
      const stored = this.#inDatabase;
      if (!stored || this.signal.aborted) return false;
      const ours = this.#record();
      const isSaving = this.isUnsaved;
      const { savedVersion } = stored;
      const found = await (isSaving ? stored.save(ours) : stored.load());
      if (isSaving && !found && !stored.isSaved(ours)) this.storage.histories?.database.onRetry(this.#syncDatabase);
      else if (isSaving && ours.version !== savedVersion) this.listeners.onShared();
      return found && !this.isUpdating && this.tracker.state === ours.state && this.#adoptRevision(found);
    });
    if (hasAdopted) await this.#save(this.storage.stores, false);
  };

  #adoptRevision(revision: Revision): boolean {
    if (!this.#restore(revision.record)) return false;
    this.#inDatabase?.accept(revision);
    return true;
  }

  #restore(record: HistoryRecord): boolean {
    if (!this.tracker.restore(record.state)) return false;
    this.askedAt = record.askedAt;
    this.checkedAt = record.checkedAt;
    if (record.version !== this.version) this.#setVersion(record.version);
    return true;
  }

  #record(): HistoryRecord {
    return { ...versionOf(this), askedAt: this.askedAt, state: this.tracker.state };
  }

  async #save(stores: readonly HistoryStore[], isPoll: boolean): Promise<void> {
    for (const store of stores) await this.#saves.run(() => this.#saveTo(store, isPoll));
  }

  async #saveTo(store: HistoryStore, isPoll: boolean): Promise<void> {
    const before = this.#stored.get(store);
    if (!this.hasData || isSameVersion(this, before)) return;
    const record = this.#record();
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
