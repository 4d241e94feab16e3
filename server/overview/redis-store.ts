import { LRUCache } from "lru-cache";
import type { Cluster } from "../cluster/cluster.js";
import { batches } from "../database/rows.js";
import { createScope, type Scope } from "../github/scope.js";
import type { Listed, ListHeader, Readings } from "./records.js";
import { decode, encode, type OverviewStore, type StoredList } from "./store.js";

const LIST = "overview-list";
const READINGS = "overview-readings";

/** The overview in Redis, for replicas that have no database. A list is one entry, as Redis may evict any key. */
export class RedisStore implements OverviewStore {
  readonly isDurable = false;
  /** When each repo was removed here. A list that began before then may still name it. */
  readonly #removed = new LRUCache<string, number>({ max: 5000 });

  constructor(
    private readonly cluster: Cluster,
    private readonly now: () => number,
  ) {}

  async load(list: Scope): Promise<StoredList | undefined> {
    const stored = await this.#get<{ header: ListHeader; repos: Listed[] }>(list.key + LIST);
    if (!stored) return undefined;
    const scopeOf = ({ repo }: Listed): Scope => createScope(repo, list.credential);
    const repos = stored.repos.filter((each) => (this.#removed.get(scopeOf(each).key) ?? 0) < stored.header.startedAt);
    const readings = new Map<string, Readings>();
    for (const scopes of batches(repos.map(scopeOf))) {
      const loadOne = async (scope: Scope): Promise<void> => {
        const found = await this.loadReadings(scope);
        if (found) readings.set(scope.key, found);
      };
      await Promise.all(scopes.map(loadOne));
    }
    return { header: stored.header, repos, readings };
  }

  loadReadings({ key }: Scope): Promise<Readings | undefined> {
    return this.#get(key + READINGS);
  }

  saveReadings(_list: Scope, { key }: Scope, readings: Readings): Promise<void> {
    return this.#set(key + READINGS, readings);
  }

  saveListed(): void {}

  saveList({ key }: Scope, header: ListHeader, repos: readonly Listed[]): Promise<void> {
    return this.#set(key + LIST, { header, repos });
  }

  remove(scopeKey: string): void {
    this.#removed.set(scopeKey, this.now());
    void this.cluster.delete(scopeKey + READINGS);
  }

  /** Entries that nobody writes any more expire by themselves. */
  keepOnly(): void {}

  async #get<Value>(key: string): Promise<Value | undefined> {
    return decode((await this.cluster.get(key))?.bytes.toString());
  }

  async #set(key: string, value: object): Promise<void> {
    await this.cluster.set(key, { header: {}, bytes: Buffer.from(encode(value)) });
  }
}
