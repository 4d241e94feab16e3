import type { IncomingMessage, ServerResponse } from "node:http";
import { gunzipSync } from "node:zlib";
import { LRUCache } from "lru-cache";
import { BurnlineError } from "../../shared/errors.js";
import { type Body, JSON_TYPE, ownMemory } from "../cache/body.js";
import type { Outcome } from "../cache/freshness.js";
import { bytesFor } from "../cache/shelves.js";
import type { Context } from "../context.js";
import { baseUrlOf, callerOf } from "./address.js";
import { type HeaderSets, type Headers, headerSets } from "./headers.js";

const ACCEPTS_GZIP = /\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))/i;

/** What all replies of one server share. */
export class Site {
  readonly headers: HeaderSets;
  readonly origins: ReadonlySet<string | undefined>;
  /** Bodies are kept packed. These are for the few callers that want them plain. */
  readonly unpacked: LRUCache<Body, Buffer>;

  constructor(readonly context: Context) {
    const { config, events } = context;
    this.headers = headerSets(config);
    this.origins = new Set(config.allowedOrigins);
    this.unpacked = new LRUCache({
      maxSize: bytesFor("unpacked", config.cacheMegabytes),
      sizeCalculation: (plain, body) => plain.length + body.bytes.length,
      memoMethod: (body) => ownMemory(gunzipSync(body.bytes)),
    });
    events.on("purged", () => this.unpacked.clear());
  }
}

/** One request and the ways to answer it. Every reply is written here. */
export class Exchange {
  constructor(
    readonly request: IncomingMessage,
    readonly response: ServerResponse,
    private readonly site: Site,
  ) {}

  get caller(): string {
    return callerOf(this.request, this.site.context.config);
  }

  get baseUrl(): string {
    return baseUrlOf(this.request, this.site.context.config);
  }

  /** The usual headers for a kind of reply, to add to. */
  headers(kind: keyof HeaderSets = "data"): Headers {
    const headers = { ...this.site.headers[kind] };
    const { origin } = this.request.headers;
    if (this.site.origins.has(origin)) {
      headers["Access-Control-Allow-Origin"] = origin as string;
      headers["Access-Control-Allow-Credentials"] = "true";
      headers["Access-Control-Expose-Headers"] = "Age, ETag, Link, Retry-After, X-Cache";
    }
    return headers;
  }

  /** Sends what was made of GitHub's data, and says how it was come by. */
  sendData(body: Body, outcome: Outcome, checkedAt: number, headers = this.headers()): void {
    this.site.context.metrics.outcomes[outcome]++;
    headers["X-Cache"] = outcome;
    if (outcome === "STALE") headers.Age = String(Math.max(0, Math.round((Date.now() - checkedAt) / 1000)));
    this.send(body, headers);
  }

  send(body: Body, headers = this.headers()): void {
    const asked = this.request.headers;
    headers.ETag = body.etag;
    const known = asked["if-none-match"];
    // Front proxies add and drop the weak mark.
    if (known !== undefined && (known.includes(body.etag.slice(2)) || known === "*")) {
      this.end(304, headers);
      return;
    }
    let { bytes } = body;
    if (body.gzipped) {
      if (ACCEPTS_GZIP.test(asked["accept-encoding"] ?? "")) headers["Content-Encoding"] = "gzip";
      else bytes = this.site.unpacked.memo(body);
    }
    headers["Content-Type"] = body.type;
    this.end(200, headers, bytes);
  }

  /** For what no cache should keep. */
  sendJson(status: number, value: unknown, more?: Headers): void {
    const headers = { ...this.headers(), ...more, "Cache-Control": "private, no-store", "Content-Type": JSON_TYPE };
    this.end(status, headers, Buffer.from(JSON.stringify(value)));
  }

  fail(cause: unknown, more?: Headers): void {
    const { context } = this.site;
    if (!(cause instanceof BurnlineError)) context.logFailure(cause);
    const { status, code, message, retryAt } = cause instanceof BurnlineError ? cause : unexpected();
    context.metrics.countError(code);
    if (this.response.headersSent) {
      this.response.end();
      return;
    }
    const headers = { ...more };
    if (status === 401) headers["WWW-Authenticate"] = 'Basic realm="Burnline", charset="UTF-8"';
    if (retryAt) headers["Retry-After"] = String(Math.max(1, Math.ceil((retryAt - Date.now()) / 1000)));
    this.sendJson(status, { error: { code, message } }, headers);
  }

  /** Headers go as an object: the hooks of compression and session middleware misread other forms. */
  start(status: number, headers: Headers): void {
    const { response } = this;
    const hostsVary = response.getHeader("vary");
    if (hostsVary) headers.Vary = `${hostsVary}, ${headers.Vary}`;
    response.removeHeader("x-powered-by");
    response.writeHead(status, headers);
  }

  end(status: number, headers: Headers, bytes?: Buffer): void {
    if (bytes) headers["Content-Length"] = String(bytes.length);
    this.start(status, headers);
    this.response.end(this.request.method === "HEAD" ? undefined : bytes);
  }
}

const unexpected = (): BurnlineError =>
  new BurnlineError("internal", "Burnline failed unexpectedly. Try again; the server's log has the cause.", {
    status: 500,
  });
