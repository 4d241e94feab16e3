import type { Clock } from "../base/clock.js";
import type { HistoryRecord, HistoryStore, SaveOptions } from "./store.js";
import { isSameVersion, type Versioned } from "./version.js";

interface Size {
  readonly bytes: number;
  /** The version that was measured, and when. */
  readonly version: string;
  readonly measuredAt: number;
}

/** As objects, a state takes about this many bytes for each character of its JSON. */
const BYTES_PER_CHARACTER = 2;
const REMEASURE_MS = 10 * 60_000;

/** Histories in this process. States are immutable, so a record shares its memory with the tracker that made it. */
export class MemoryHistoryStore implements HistoryStore {
  readonly isShared = false;
  /** In the order in which they were last saved. */
  readonly #entries = new Map<string, { record: HistoryRecord; size: Size }>();

  constructor(
    private readonly maxBytes: number,
    private readonly clock: Clock,
  ) {}

  /** An estimate. */
  get bytes(): number {
    return [...this.#entries.values()].reduce((sum, { size }) => sum + size.bytes, 0);
  }

  async load(key: string, known: Versioned | undefined): Promise<HistoryRecord | null> {
    const record = this.#entries.get(key)?.record;
    return record && !isSameVersion(record, known) ? record : null;
  }

  async save(key: string, record: HistoryRecord, { signal, isPoll }: SaveOptions): Promise<boolean> {
    if (signal.aborted) return false;
    const size = this.#sizeOf(record, this.#entries.get(key)?.size, isPoll);
    this.#entries.delete(key);
    this.#entries.set(key, { record, size });
    return true;
  }

  purge(keyPrefix: string): void {
    for (const key of this.#entries.keys()) if (key.startsWith(keyPrefix)) this.#entries.delete(key);
  }

  /**
   * Evicts the least recently used records until the rest fit, and returns their keys. Pinned records and the most
   * recently used one stay even if they do not fit, because reading them again would cost quota.
   */
  evict(usedAt: (key: string) => number, isPinned: (key: string) => boolean): string[] {
    let { bytes } = this;
    const evicted: string[] = [];
    const oldestFirst = [...this.#entries].sort(([a], [b]) => usedAt(a) - usedAt(b));
    for (const [key, { size }] of oldestFirst.slice(0, -1)) {
      if (bytes <= this.maxBytes) break;
      if (isPinned(key)) continue;
      bytes -= size.bytes;
      this.#entries.delete(key);
      evicted.push(key);
    }
    return evicted;
  }

  /** Measuring serialises the whole state, which is not worth doing for each poll's few events. */
  #sizeOf({ state, version }: HistoryRecord, last: Size | undefined, isPoll: boolean): Size {
    const now = this.clock.now();
    if (last && (last.version === version || (isPoll && now - last.measuredAt <= REMEASURE_MS))) return last;
    return { bytes: JSON.stringify(state).length * BYTES_PER_CHARACTER, version, measuredAt: now };
  }
}
