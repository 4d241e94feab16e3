import type { IncomingMessage, ServerResponse } from "node:http";
import { BurnlineError } from "../../shared/errors.js";
import type { Clock } from "../base/clock.js";
import type { ErrorLog } from "../base/error-log.js";
import type { Metrics } from "../base/metrics.js";
import type { Body } from "../cache/body.js";
import type { Cors } from "./cors.js";
import { acceptsGzip, type GunzipCache } from "./encoding.js";
import type { HeaderSets, Headers } from "./headers.js";
import { errorReply, internalError, type Reply, type StreamReply } from "./reply.js";

interface Dependencies {
  readonly headerSets: HeaderSets;
  readonly cors: Cors;
  readonly gunzipCache: GunzipCache;
  baseUrlOf(request: IncomingMessage): string;
  readonly metrics: Metrics;
  readonly errorLog: ErrorLog;
  readonly clock: Clock;
}

/** Writes replies and errors. */
export class Responder {
  constructor(private readonly deps: Dependencies) {}

  send(request: IncomingMessage, response: ServerResponse, reply: Reply | StreamReply): void {
    if ("stream" in reply) {
      reply.stream(response, this.#headersOf(request, {}));
      return;
    }
    const { status, headers, bytes } = this.prepare(request, reply);
    if (reply.cache) this.deps.metrics.outcomes[reply.cache.outcome]++;
    if (reply.cookies) response.appendHeader("Set-Cookie", reply.cookies);
    writeHead(response, status, headers);
    response.end(request.method === "HEAD" ? undefined : bytes);
  }

  sendError(request: IncomingMessage, response: ServerResponse, cause: unknown, headers?: Headers): void {
    const { errorLog, metrics, clock } = this.deps;
    const error = cause instanceof BurnlineError ? cause : internalError();
    if (error !== cause) errorLog.failure(cause);
    metrics.countError(error.code);
    if (response.headersSent) response.end();
    else this.send(request, response, errorReply(error, clock.now(), headers));
  }

  /**
   * What `send` would write. Of the request it reads `Origin`, `Accept-Encoding`, `If-None-Match` and, for links, the
   * base URL. router/fast-path.ts reuses the result while those stay the same, so it must learn of any further one.
   */
  prepare(request: IncomingMessage, reply: Reply): { status: number; headers: Headers; bytes?: Buffer } {
    const { status = 200, body } = reply;
    const headers = this.#headersOf(request, reply);
    if (!body) return { status, headers };
    if (Buffer.isBuffer(body)) {
      return { status, headers: { ...headers, "Content-Length": String(body.length) }, bytes: body };
    }
    headers.ETag = body.etag;
    if (isNotModified(request, body)) return { status: 304, headers };
    const asGzip = body.gzipped && acceptsGzip(request);
    const bytes = this.deps.gunzipCache.bytesOf(body, asGzip);
    if (asGzip) headers["Content-Encoding"] = "gzip";
    headers["Content-Type"] = body.type;
    headers["Content-Length"] = String(bytes.length);
    return { status, headers, bytes };
  }

  #headersOf(request: IncomingMessage, { kind = "data", headers: own, links, cache }: Reply): Headers {
    const { headerSets, cors, baseUrlOf, clock } = this.deps;
    const headers = { ...headerSets[kind], ...cors.headersFor(request), ...own };
    if (links?.length) {
      const baseUrl = baseUrlOf(request);
      headers.Link = links.map(([relation, url]) => `<${baseUrl}${url}>; rel="${relation}"`).join(", ");
    }
    if (cache) headers["X-Cache"] = cache.outcome;
    if (cache?.outcome === "STALE")
      headers.Age = String(Math.max(0, Math.round((clock.now() - cache.checkedAt) / 1000)));
    return headers;
  }
}

/** Front proxies add and drop the `W/` of a weak ETag, so it is left out of the comparison. */
function isNotModified({ headers }: IncomingMessage, { etag }: Body): boolean {
  const known = headers["if-none-match"];
  return known !== undefined && (known.includes(etag.slice(2)) || known === "*");
}

/** Keeps a host app's `Vary`. Headers go as an object: compression and session middleware misread the other forms. */
export function writeHead(response: ServerResponse, status: number, headers: Headers): void {
  const hostsVary = response.getHeader("vary");
  if (response.hasHeader("x-powered-by")) response.removeHeader("x-powered-by");
  response.writeHead(status, hostsVary ? { ...headers, Vary: `${hostsVary}, ${headers.Vary}` } : headers);
}
