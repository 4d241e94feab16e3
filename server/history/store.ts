import type { Fetched } from "../cache/freshness.js";
import type { Versioned } from "./version.js";

/** One repo's history as it is stored. */
export interface HistoryRecord extends Versioned, Fetched {
  /** A tracker's state: immutable JSON whose shape belongs to its source. */
  readonly state: unknown;
}

export interface SaveOptions {
  /** Once it is aborted, access to the repo is gone and the record must not be written. */
  readonly signal: AbortSignal;
  /** Only a poll lies between this record and the last, so the two differ by a few events at most. */
  readonly isPoll: boolean;
}

/** Caches repos' histories by scope key. A store that is unavailable finds and saves nothing; it does not reject. */
export interface HistoryStore {
  /** Other replicas can load what is saved here. */
  readonly isShared: boolean;
  /** Null if there is no record, or if it is the version that the caller already has. */
  load(key: string, known: Versioned | undefined): Promise<HistoryRecord | null>;
  /** Says whether the record was written. */
  save(key: string, record: HistoryRecord, options: SaveOptions): Promise<boolean>;
}
