import { LRUCache } from "lru-cache";
import type { Body } from "./body.js";

/** `standard` is for URLs that every client asks for, `custom` for those that a caller can vary without end. */
export type Partition = "standard" | "custom";

/** The objects around an entry's bytes, roughly. */
const OVERHEAD_BYTES = 1500;

/** An LRU cache in two equal partitions, so that a flood of custom URLs cannot evict the standard ones. */
export class PartitionedLru<Entry extends { body: Body }> {
  readonly #standard: LRUCache<string, Entry>;
  readonly #custom: LRUCache<string, Entry>;

  constructor(maxBytes: number) {
    const options = {
      maxSize: Math.floor(maxBytes / 2),
      sizeCalculation: ({ body }: Entry, key: string) => body.bytes.length + key.length + OVERHEAD_BYTES,
    };
    this.#standard = new LRUCache<string, Entry>(options);
    this.#custom = new LRUCache<string, Entry>(options);
  }

  get bytes(): number {
    return this.#standard.calculatedSize + this.#custom.calculatedSize;
  }

  get(key: string): Entry | undefined {
    return this.#standard.get(key) ?? this.#custom.get(key);
  }

  set(key: string, entry: Entry, partition: Partition): void {
    this.delete(key);
    (partition === "standard" ? this.#standard : this.#custom).set(key, entry);
  }

  delete(key: string): void {
    this.#standard.delete(key);
    this.#custom.delete(key);
  }

  purge(keyPrefix: string): void {
    for (const key of [...this.#standard.keys(), ...this.#custom.keys()]) {
      if (key.startsWith(keyPrefix)) this.delete(key);
    }
  }
}
