import { randomUUID } from "node:crypto";
import type { Fetched } from "../cache/freshness.js";
import {
  confirmAccess,
  findAccess,
  findHistory,
  type HistoryRow,
  type Identity,
  lockHistory,
  updateHistory,
} from "../database/histories.js";
import { type Items, NO_ITEMS, parseJson, readRows, writeRows } from "../database/rows.js";
import type { Queries } from "../database/schema.js";
import type { Scope } from "../github/scope.js";
import { mergeRecords, type StateFormat } from "../sources/format.js";
import type { HistoryDatabase } from "./history-database.js";
import type { HistoryRecord } from "./store.js";

/** A history as the database held it at one revision. */
export interface Revision {
  readonly row: Omit<HistoryRow, "position">;
  readonly items: Items;
  /** Its `checkedAt` is 0 if GitHub has yet to confirm that the scope may read it. */
  readonly record: HistoryRecord;
}

/**
 * One scope's history in the database. It remembers the revision that the working copy descends from. On top of that
 * revision, a save writes what differs. On top of any other, it merges, so a stale copy cannot erase a newer past.
 *
 * A method that gives a Revision has found something that the working copy lacks. Take it over, then call `accept`.
 */
export class StoredHistory {
  #base: Revision | undefined;

  constructor(
    private readonly histories: HistoryDatabase,
    private readonly scope: Pick<Scope, "key" | "subject">,
    private readonly format: StateFormat,
  ) {}

  /** The version that the database was last known to hold. */
  get savedVersion(): string | undefined {
    return this.#base?.record.version;
  }

  accept(revision: Revision): void {
    this.#base = revision;
  }

  isSaved({ state, checkedAt }: HistoryRecord): boolean {
    const saved = this.#base?.record;
    return !this.format.githubIdOf(state) || (state === saved?.state && checkedAt === saved?.checkedAt);
  }

  /** What this scope was last confirmed to read, if that is not what we have. */
  async load(): Promise<Revision | undefined> {
    const { histories, scope } = this;
    const base = this.#base;
    const isHidden = histories.isBeingHidden(scope.key);
    return histories.database.read(async (db) => {
      const access = isHidden ? undefined : await findAccess(db, scope.key);
      const where = access ? { id: access.historyId } : base && this.#identity(base.row.github_id);
      const row = where && (await findHistory(db, where));
      if (!row || row.revision === base?.row.revision) return undefined;
      // The database was put back to an older backup. The next save merges what we have into it.
      const isSameHistory = row.github_id === base?.row.github_id && !this.#wasErased(row);
      if (isSameHistory && Number(row.checked_at) < Number(base.row.checked_at)) return undefined;
      return this.#read(db, row, access ?? (isSameHistory ? base.record : undefined));
    });
  }

  /**
   * The stored past of the repo that a poll has just identified, unless `state` descends from it. This is how a history
   * is found with a new token, under a new name, and when access comes back.
   */
  async findByGitHubId(state: unknown): Promise<Revision | undefined> {
    const githubId = this.format.githubIdOf(state);
    if (!githubId || githubId === this.#base?.row.github_id) return undefined;
    return this.histories.database.read(async (db) => {
      const row = await findHistory(db, this.#identity(githubId));
      return row?.position ? this.#read(db, row, undefined) : undefined;
    });
  }

  /** Writes a record's changes and its position in one transaction. `isSaved` tells whether that worked. */
  async save(ours: HistoryRecord): Promise<Revision | undefined> {
    const { format, scope } = this;
    const githubId = format.githubIdOf(ours.state);
    if (!githubId) return undefined;
    const saved = await this.histories.database.write(async (db) => {
      const row = await lockHistory(db, this.#identity(githubId));
      if (this.#wasErased(row)) return this.#read(db, row, undefined);
      const isOurs = row.revision === this.#base?.row.revision;
      const stored = isOurs
        ? (this.#base as Revision)
        : await this.#read(db, row, { askedAt: Infinity, checkedAt: Infinity });
      const record = isOurs || row.position === null ? ours : this.#merge(ours, stored.record);
      const written = await this.#write(db, stored, record);
      await confirmAccess(db, scope.key, scope.subject.toLowerCase(), { ...ours, historyId: row.id });
      if (record === ours) return written;
      // Another credential may have polled since, which confirms nothing for ours.
      return { ...written, record: confirmedUpTo(record, (await findAccess(db, scope.key)) ?? ours) };
    });
    if (saved?.record !== ours) return saved;
    this.accept(saved);
    return undefined;
  }

  #merge(ours: HistoryRecord, theirs: HistoryRecord): HistoryRecord {
    return { ...mergeRecords(this.format, ours, theirs), version: randomUUID() };
  }

  async #write(db: Queries, stored: Revision, record: HistoryRecord): Promise<Revision> {
    const { position, items } = this.format.toRows(record.state);
    const hasChanged = await writeRows(db, stored.row.id, { before: stored.items, after: items }, this.format.idOf);
    const revision = randomUUID();
    const values = {
      name: this.scope.subject.toLowerCase(),
      revision,
      rows_revision: hasChanged ? revision : stored.row.rows_revision,
      version: record.version,
      checked_at: Math.round(record.checkedAt),
    };
    await updateHistory(db, stored.row.id, { ...values, position: JSON.stringify(position) });
    return { row: { ...stored.row, ...values }, items, record };
  }

  async #read(
    db: Queries,
    { position, ...row }: HistoryRow,
    confirmed: Fetched = { askedAt: 0, checkedAt: 0 },
  ): Promise<Revision> {
    const base = this.#base;
    // After another replica's quiet poll, only the position is new.
    const isKnown = row.rows_revision === base?.row.rows_revision;
    const items = position === null ? NO_ITEMS : isKnown ? base.items : await readRows(db, row.id);
    const state = this.format.fromRows(
      this.scope.subject,
      position === null ? null : { position: parseJson(position), items },
    );
    const checkedAt = Number(row.checked_at);
    return {
      row,
      items,
      record: confirmedUpTo({ version: row.version, askedAt: checkedAt, checkedAt, state }, confirmed),
    };
  }

  #wasErased(row: HistoryRow): boolean {
    const known = this.#base?.row;
    return row.github_id === known?.github_id && Number(row.erased_at) > Number(known.erased_at);
  }

  #identity(githubId: string): Identity {
    return { host: this.histories.host, kind: this.format.kind, github_id: githubId };
  }
}

function confirmedUpTo(record: HistoryRecord, { askedAt, checkedAt }: Fetched): HistoryRecord {
  return { ...record, askedAt: Math.min(record.askedAt, askedAt), checkedAt: Math.min(record.checkedAt, checkedAt) };
}
