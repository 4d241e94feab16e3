import type { Clock } from "../base/clock.js";
import type { CacheOutcome } from "../base/metrics.js";
import { isTransient, type SingleFlight } from "../base/single-flight.js";
import { type Body, JSON_TYPE, unpooled } from "../cache/body.js";
import type { Fetched, Freshness } from "../cache/freshness.js";
import type { Invalidator } from "../cache/invalidator.js";
import { type Partition, PartitionedLru } from "../cache/partitioned-lru.js";
import type { Cluster, SharedEntry } from "../cluster/cluster.js";
import { withLock } from "../cluster/lock.js";
import type { Scope } from "../github/scope.js";

export interface ResponseContent {
  readonly body: Body;
  /** From the `Link` header: each relation, with the query of that page. */
  readonly links: readonly (readonly [relation: string, query: string])[];
  /** GitHub's ETag, to revalidate with. */
  readonly validator: string | null;
}

export interface CachedResponse extends ResponseContent, Fetched {}

export interface Resource {
  /** The cache key. It begins with the scope's key. */
  readonly key: string;
  readonly scope: Scope;
  /** For a later page of a list, the key of the first page: when that changes, items shift across all the others. */
  readonly firstPageKey?: string;
}

interface Loader {
  readonly partition: Partition;
  /** Asks GitHub. It may return `previous` if that is still current. */
  load(previous: CachedResponse | undefined): Promise<ResponseContent>;
}

export interface CacheResult {
  readonly response: CachedResponse;
  readonly outcome: CacheOutcome;
}

interface Dependencies {
  readonly refreshes: SingleFlight<CacheResult>;
  readonly freshness: Freshness;
  readonly invalidator: Invalidator;
  readonly cluster: Cluster | null;
  readonly clock: Clock;
}

const LOCK_TIMEOUT_MS = 7000;

/** GitHub's responses for `/github`: shared between callers and replicas, revalidated, and served stale in an outage. */
export class ResponseCache {
  readonly #entries: PartitionedLru<CachedResponse>;
  /** Loads in flight. One that is overtaken by a purge must not be cached. */
  readonly #loads = new Set<{ key: string; isPurged: boolean }>();

  constructor(
    maxBytes: number,
    private readonly deps: Dependencies,
  ) {
    this.#entries = new PartitionedLru(maxBytes);
    deps.invalidator.on("expired", (scopeKey) => deps.refreshes.forgetPermanentErrors(scopeKey));
    deps.invalidator.on("purged", (keyPrefix) => {
      this.#entries.purge(keyPrefix);
      for (const load of this.#loads) load.isPurged ||= load.key.startsWith(keyPrefix);
    });
  }

  get bytes(): number {
    return this.#entries.bytes;
  }

  getFresh({ key, scope, firstPageKey }: Resource): CachedResponse | undefined {
    const { freshness } = this.deps;
    const cached = this.#entries.get(key);
    if (!cached || !freshness.isFresh(cached, scope)) return undefined;
    return firstPageKey && freshness.hasChanged(firstPageKey, cached) ? undefined : cached;
  }

  async get(resource: Resource, loader: Loader): Promise<CacheResult> {
    const { refreshes, freshness } = this.deps;
    const cached = this.getFresh(resource);
    if (cached) return { response: cached, outcome: "HIT" };
    const refresh = refreshes.run(resource.key, () => this.#refresh(resource, loader));
    const result = await freshness.refreshOrStale(refresh, () => this.#entries.get(resource.key));
    return "fresh" in result ? result.fresh : { response: result.stale, outcome: "STALE" };
  }

  async #refresh(resource: Resource, loader: Loader): Promise<CacheResult> {
    const { cluster, clock, freshness } = this.deps;
    let result: CacheResult | undefined;
    await withLock(cluster, clock, {
      key: resource.key,
      timeoutMs: LOCK_TIMEOUT_MS,
      isNeeded: async () => {
        await this.#loadFromCluster(resource, loader);
        const response = this.getFresh(resource);
        result = response && { response, outcome: "HIT" };
        return !response;
      },
      work: async () => {
        result = await this.#loadFromGitHub(resource, loader);
        // A webhook came while GitHub was answering.
        const hasChanged = freshness.hasChanged(resource.scope.key, result.response);
        if (hasChanged) result = await this.#loadFromGitHub(resource, loader);
      },
    });
    return result as CacheResult;
  }

  async #loadFromGitHub({ key }: Resource, loader: Loader): Promise<CacheResult> {
    const { cluster, clock, freshness } = this.deps;
    const previous = this.#entries.get(key);
    const askedAt = clock.now();
    const load = { key, isPurged: false };
    this.#loads.add(load);
    try {
      const response = { ...(await loader.load(previous)), askedAt, checkedAt: clock.now() };
      const isSame = response.body.etag === previous?.body.etag;
      // If this is the first page of a list, that expires the later pages.
      if (previous && !isSame) freshness.markChanged(key, askedAt);
      if (!load.isPurged) {
        this.#entries.set(key, response, loader.partition);
        await cluster?.set(key, toEntry(response));
      }
      return { response, outcome: isSame ? "REVALIDATED" : "MISS" };
    } catch (error) {
      if (previous && !isTransient(error)) {
        this.#entries.delete(key);
        await cluster?.delete(key);
      }
      throw error;
    } finally {
      this.#loads.delete(load);
    }
  }

  async #loadFromCluster({ key }: Resource, { partition }: Loader): Promise<void> {
    const entry = await this.deps.cluster?.get(key);
    const response = entry && fromEntry(entry);
    const isNewer = response && response.checkedAt > (this.#entries.get(key)?.checkedAt ?? 0);
    if (isNewer) this.#entries.set(key, response, partition);
  }
}

function toEntry({ body: { etag, gzipped, bytes }, ...rest }: CachedResponse): SharedEntry {
  return { header: { ...rest, etag, gzipped }, bytes };
}

/** Null for an entry that is not one of ours. */
function fromEntry({ header, bytes }: SharedEntry): CachedResponse | null {
  const { etag, gzipped, links, validator, askedAt, checkedAt } = header;
  if (typeof etag !== "string" || typeof checkedAt !== "number" || !Array.isArray(links)) return null;
  const body = { type: JSON_TYPE, etag, gzipped: gzipped === true, bytes: unpooled(bytes) };
  return { body, links, validator: validator as string | null, askedAt: Number(askedAt), checkedAt };
}
