import { parseRecord } from "../base/json.js";
import type { Scope } from "../github/scope.js";
import { FORMAT, type Listed, type ListHeader, type Readings } from "./records.js";

/** All that is stored of one list. */
export interface StoredList {
  readonly header: ListHeader | undefined;
  readonly repos: readonly Listed[];
  /** By scope key. */
  readonly readings: ReadonlyMap<string, Readings>;
}

/** Keeps the overview for the next start, and for other replicas. `list` is the scope of an owner or a project. No method rejects. */
export interface OverviewStore {
  /** It loses nothing by itself, so what is missing from it was erased on purpose. */
  readonly isDurable: boolean;
  /** Undefined while the store cannot be used, or lacks something that was saved. */
  load(list: Scope): Promise<StoredList | undefined>;
  loadReadings(repo: Scope): Promise<Readings | undefined>;
  saveReadings(list: Scope, repo: Scope, readings: Readings): Promise<void>;
  /** For a record that has changed. */
  saveListed(list: Scope, repo: Scope, listed: Listed): void;
  /** At the end of a listing. `repos` are all of its records, changed or not. */
  saveList(list: Scope, header: ListHeader, repos: readonly Listed[]): Promise<void>;
  remove(scopeKey: string): void;
  /** Erases all lists but these. */
  keepOnly(lists: readonly Scope[]): void;
}

export const encode = (value: object): string => JSON.stringify({ format: FORMAT, value });

/** Undefined for what is damaged, or of another format. */
export function decode<Value>(text: string | undefined): Value | undefined {
  const record = parseRecord(text ?? "");
  return record?.format === FORMAT ? (record.value as Value) : undefined;
}

/** For a server with neither a database nor Redis. */
export const NO_STORE: OverviewStore = {
  isDurable: false,
  load: async () => undefined,
  loadReadings: async () => undefined,
  saveReadings: async () => {},
  saveListed() {},
  saveList: async () => {},
  remove() {},
  keepOnly() {},
};
