import type { IncomingMessage, ServerResponse } from "node:http";
import { BurnlineError } from "../../shared/errors.js";
import { type Body, JSON_TYPE } from "../cache/body.js";
import type { Outcome } from "../cache/freshness.js";
import { baseUrlOf, callerOf } from "./address.js";
import type { HeaderSets, Headers } from "./headers.js";
import type { Data, Site } from "./site.js";

const ACCEPTS_GZIP = /\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))/i;
/** A caller chooses these, and the cache does not count them. */
const MAX_KEPT_CHARACTERS = 300;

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

  /**
   * Sends what was made of GitHub's data, and says how it was come by. The headers of a plain hit are kept for the
   * next one, so `variant` must hold whatever of this request `makeHeaders` depends on, its `Origin` apart.
   */
  sendData(data: Data, outcome: Outcome, makeHeaders?: () => Headers, variant = ""): undefined {
    const { site } = this;
    const asked = this.request.headers;
    site.context.metrics.outcomes[outcome]++;
    const isPlainHit = outcome === "HIT" && asked["if-none-match"] === undefined;
    const kept = isPlainHit ? site.hits.get(data) : undefined;
    const encodings = asked["accept-encoding"];
    if (kept && kept.variant === variant && kept.encodings === encodings && kept.origin === asked.origin) {
      this.start(200, kept.headers);
      const bytes = kept.isUnpacked ? site.unpacked.memo(data.body) : data.body.bytes;
      site.outbox.end(this.response, this.#unlessHead(bytes));
      return;
    }
    const headers = makeHeaders?.() ?? this.headers();
    headers["X-Cache"] = outcome;
    if (outcome === "STALE") headers.Age = String(Math.max(0, Math.round((Date.now() - data.checkedAt) / 1000)));
    this.send(data.body, headers);
    const isUnpacked = data.body.gzipped && !headers["Content-Encoding"];
    const isSmall = `${variant}${encodings}${asked.origin}`.length <= MAX_KEPT_CHARACTERS;
    if (isPlainHit && isSmall) site.hits.set(data, { headers, variant, encodings, origin: asked.origin, isUnpacked });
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
    if (response.hasHeader("x-powered-by")) response.removeHeader("x-powered-by");
    response.writeHead(status, hostsVary ? { ...headers, Vary: `${hostsVary}, ${headers.Vary}` } : headers);
  }

  end(status: number, headers: Headers, bytes?: Buffer): void {
    if (bytes) headers["Content-Length"] = String(bytes.length);
    this.start(status, headers);
    this.response.end(this.#unlessHead(bytes));
  }

  #unlessHead(bytes: Buffer | undefined): Buffer | undefined {
    return this.request.method === "HEAD" ? undefined : bytes;
  }
}

const unexpected = (): BurnlineError =>
  new BurnlineError("internal", "Burnline failed unexpectedly. Try again; the server's log has the cause.", {
    status: 500,
  });
