// All that exists only to make a cached hit cheap: a URL is parsed once, a hit's headers are built once, and hit-writer.ts
// writes hits in batches. It checks nothing itself. The dispatcher calls `trySend` after the guards, in place of a handler.
import type { IncomingMessage, ServerResponse } from "node:http";
import { LRUCache } from "lru-cache";
import type { Viewer } from "../access/viewer.js";
import { LIMITS } from "../base/limits.js";
import type { Metrics } from "../base/metrics.js";
import type { GunzipCache } from "../http/encoding.js";
import type { Headers } from "../http/headers.js";
import type { Responder } from "../http/responder.js";
import { HitWriter } from "./hit-writer.js";
import type { CacheEntry, CacheLookup, RouteHandler } from "./route.js";
import type { Match } from "./router.js";

interface Dependencies {
  matchUrl(url: string): Match | undefined;
  baseUrlOf(request: IncomingMessage): string;
  readonly responder: Responder;
  readonly gunzipCache: GunzipCache;
  readonly metrics: Metrics;
}

/** A remembered match. Its lookup is made for the first request that is admitted. */
interface CachedMatch extends Match {
  lookup?: CacheLookup;
}

/** The headers of an entry's last hit, and the parts of that request which they depend on. */
interface LastHit {
  readonly headers: Headers;
  readonly asGzip: boolean;
  readonly acceptEncoding: string | undefined;
  readonly origin: string | undefined;
  /** Only for a reply that has links. */
  readonly baseUrl: string | undefined;
}

/** A caller chooses those parts and no cache counts their size, so long ones are not kept. */
const MAX_KEPT_CHARACTERS = 300;

export class FastPath {
  readonly #matches = new LRUCache<string, CachedMatch>({
    maxSize: 2 ** 21,
    sizeCalculation: (_, url) => 1000 + url.length * 4,
  });
  readonly #lastHits = new WeakMap<CacheEntry, LastHit>();
  readonly #writer = new HitWriter();

  constructor(private readonly deps: Dependencies) {}

  /** The router's answer, remembered. */
  match(url: string): CachedMatch | undefined {
    const known = this.#matches.get(url);
    if (known) return known;
    const match = this.deps.matchUrl(url);
    if (match && url.length <= LIMITS.urlLength) this.#matches.set(url, match);
    return match;
  }

  /** Answers an admitted request from the cache. False if there is no fresh entry, and the handler must run. */
  trySend(
    request: IncomingMessage,
    response: ServerResponse,
    match: CachedMatch,
    handler: RouteHandler,
    viewer: Viewer,
  ): boolean {
    if (!handler.lookup) return false;
    match.lookup ??= handler.lookup(match.url);
    const { lookup } = match;
    const entry = lookup.find(viewer);
    if (!entry) return false;

    const { responder, gunzipCache, metrics } = this.deps;
    if (request.headers["if-none-match"] !== undefined) {
      responder.send(request, response, lookup.toReply(entry));
      return true;
    }
    const last = this.#lastHits.get(entry);
    const { headers, asGzip } = last && this.#fits(last, request) ? last : this.#prepare(request, lookup, entry);
    metrics.outcomes.HIT++;
    this.#writer.send(
      response,
      headers,
      request.method === "HEAD" ? undefined : gunzipCache.bytesOf(entry.body, asGzip),
    );
    return true;
  }

  #fits({ acceptEncoding, origin, baseUrl }: LastHit, request: IncomingMessage): boolean {
    const { headers } = request;
    if (acceptEncoding !== headers["accept-encoding"] || origin !== headers.origin) return false;
    return baseUrl === undefined || baseUrl === this.deps.baseUrlOf(request);
  }

  #prepare(request: IncomingMessage, lookup: CacheLookup, entry: CacheEntry): LastHit {
    const { headers } = this.deps.responder.prepare(request, lookup.toReply(entry));
    const { origin, "accept-encoding": acceptEncoding } = request.headers;
    const baseUrl = headers.Link ? this.deps.baseUrlOf(request) : undefined;
    const hit = { headers, asGzip: "Content-Encoding" in headers, acceptEncoding, origin, baseUrl };
    if (`${acceptEncoding}${origin}${baseUrl}`.length <= MAX_KEPT_CHARACTERS) this.#lastHits.set(entry, hit);
    return hit;
  }
}
