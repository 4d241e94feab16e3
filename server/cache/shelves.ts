import { LRUCache } from "lru-cache";
import { type Body, sizeOf } from "./body.js";

/** How `cacheMegabytes` is divided. No part can crowd out another. */
const SHARES = { repos: 0.45, copies: 0.3, rendered: 0.15, unpacked: 0.1 };

export const bytesFor = (part: keyof typeof SHARES, cacheMegabytes: number): number =>
  Math.max(2, Math.floor(cacheMegabytes * 2 ** 20 * SHARES[part]));

/** A cache in two halves, so that replies to URLs which a caller can make up only ever push out their own kind. */
export class Shelves<Entry extends { body: Body }> {
  readonly #usual: LRUCache<string, Entry>;
  readonly #other: LRUCache<string, Entry>;

  constructor(maxBytes: number) {
    const options = { maxSize: Math.floor(maxBytes / 2), sizeCalculation: sizeOf };
    this.#usual = new LRUCache<string, Entry>(options);
    this.#other = new LRUCache<string, Entry>(options);
  }

  get bytes(): number {
    return this.#usual.calculatedSize + this.#other.calculatedSize;
  }

  get(key: string): Entry | undefined {
    return this.#usual.get(key) ?? this.#other.get(key);
  }

  set(key: string, entry: Entry, isUsual: boolean): void {
    this.delete(key);
    (isUsual ? this.#usual : this.#other).set(key, entry);
  }

  delete(key: string): void {
    this.#usual.delete(key);
    this.#other.delete(key);
  }

  purge(prefix: string): void {
    for (const key of [...this.#usual.keys(), ...this.#other.keys()]) if (key.startsWith(prefix)) this.delete(key);
  }
}
