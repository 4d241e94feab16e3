import { setImmediate as nextTurn } from "node:timers/promises";
import type { Database } from "../database/database.js";
import {
  findOverviewRow,
  keepOverviewLists,
  type OverviewRow,
  readOverviewRows,
  writeOverviewRows,
} from "../database/overview.js";
import { batches } from "../database/rows.js";
import type { Scope } from "../github/scope.js";
import type { Listed, ListHeader, Readings } from "./records.js";
import { decode, encode, type OverviewStore, type StoredList } from "./store.js";

/** A repo has two rows, as one replica may list it while another reads its figures. */
const PARTS = { header: "header", listed: "listed", readings: "readings" } as const;

/** The overview in the database. What could not be written is kept, and written once the database is back. */
export class DatabaseStore implements OverviewStore {
  readonly isDurable = true;
  /** By key. Null stands for a row to delete. */
  readonly #unwritten = new Map<string, OverviewRow | null>();
  #listsToKeep: string[] | undefined;

  constructor(
    private readonly database: Database,
    private readonly host: string,
  ) {}

  async load(list: Scope): Promise<StoredList | undefined> {
    const rows = (await this.#write()) && (await this.database.read((db) => readOverviewRows(db, list.key)));
    if (!rows) return undefined;
    let header: ListHeader | undefined;
    const repos: Listed[] = [];
    const readings = new Map<string, Readings>();
    for (const batch of batches(rows)) {
      for (const { key, data } of batch) {
        const value = decode(data);
        if (!value) continue;
        if (key.endsWith(PARTS.header)) header = value as ListHeader;
        else if (key.endsWith(PARTS.listed)) repos.push(value as Listed);
        else readings.set(key.slice(0, -PARTS.readings.length), value as Readings);
      }
      await nextTurn();
    }
    return { header, repos, readings };
  }

  async loadReadings({ key }: Scope): Promise<Readings | undefined> {
    if (this.#unwritten.has(key + PARTS.readings)) return undefined;
    return decode((await this.database.read((db) => findOverviewRow(db, key + PARTS.readings)))?.[0]);
  }

  async saveReadings(list: Scope, repo: Scope, readings: Readings): Promise<void> {
    await this.#put(list, repo, PARTS.readings, readings);
  }

  saveListed(list: Scope, repo: Scope, listed: Listed): void {
    void this.#put(list, repo, PARTS.listed, listed);
  }

  async saveList(list: Scope, header: ListHeader): Promise<void> {
    await this.#put(list, list, PARTS.header, header);
  }

  remove(scopeKey: string): void {
    for (const part of Object.values(PARTS)) this.#unwritten.set(scopeKey + part, null);
    void this.#writeSoon();
  }

  keepOnly(lists: readonly Scope[]): void {
    this.#listsToKeep = lists.map(({ key }) => key);
    void this.#writeSoon();
  }

  #put(list: Scope, scope: Scope, part: string, value: object): Promise<unknown> {
    const key = scope.key + part;
    const name = scope.subject.toLowerCase();
    this.#unwritten.set(key, { key, host: this.host, list: list.key, name, data: encode(value) });
    return this.#writeSoon();
  }

  #next: Promise<unknown> | undefined;

  /** All that is saved in one go, such as a page of a listing, shares a transaction. */
  #writeSoon(): Promise<unknown> {
    this.#next ??= Promise.resolve().then(() => {
      this.#next = undefined;
      return this.#write();
    });
    return this.#next;
  }

  /** Says whether all that was saved before the call is written. */
  async #write(): Promise<boolean> {
    const lists = this.#listsToKeep;
    const changes = [...this.#unwritten];
    if (!lists && changes.length === 0) return true;
    const isWritten = await this.database.write(async (db) => {
      const latest = changes.filter(([key, row]) => this.#unwritten.get(key) === row);
      const removed = latest.flatMap(([key, row]) => (row ? [] : key));
      await writeOverviewRows(
        db,
        latest.flatMap(([, row]) => row ?? []),
        removed,
      );
      if (lists) await keepOverviewLists(db, this.host, lists);
      return true;
    });
    if (!isWritten) {
      this.database.onRetry(this.#retry);
      return false;
    }
    for (const [key, row] of changes) if (this.#unwritten.get(key) === row) this.#unwritten.delete(key);
    if (this.#listsToKeep === lists) this.#listsToKeep = undefined;
    return true;
  }

  readonly #retry = async (): Promise<void> => void (await this.#write());
}
