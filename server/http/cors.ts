import type { IncomingMessage } from "node:http";
import { BurnlineError } from "../../shared/errors.js";
import type { Headers } from "./headers.js";
import type { Reply } from "./reply.js";

/** Which other origins may call this server, with credentials. */
export class Cors {
  readonly #allowed: ReadonlySet<string>;

  constructor(allowedOrigins: readonly string[]) {
    this.#allowed = new Set(allowedOrigins);
  }

  /** Undefined unless the request comes from an allowed origin. */
  headersFor({ headers: { origin } }: IncomingMessage): Headers | undefined {
    if (origin === undefined || !this.#allowed.has(origin)) return undefined;
    return {
      "Access-Control-Allow-Origin": origin,
      "Access-Control-Allow-Credentials": "true",
      "Access-Control-Expose-Headers": "Age, ETag, Link, Retry-After, X-Cache, X-Fetched-At, X-Loading",
    };
  }

  /**
   * Undefined unless the request is a preflight. A browser sends no credentials with one, so it passes no guard,
   * and the answer is the same for every repo.
   */
  answerPreflight(request: IncomingMessage): Reply | undefined {
    const { method, headers } = request;
    const asksForMethod = headers["access-control-request-method"] !== undefined;
    if (method !== "OPTIONS" || headers.origin === undefined || !asksForMethod) return undefined;
    if (!this.#allowed.has(headers.origin)) {
      const message = "Pages of that origin may not call this server. Add it to allowedOrigins.";
      throw new BurnlineError("origin_not_allowed", message, { status: 403 });
    }
    return {
      status: 204,
      headers: {
        "Access-Control-Allow-Methods": "GET, HEAD",
        "Access-Control-Allow-Headers":
          "Accept, Authorization, Cache-Control, If-None-Match, Last-Event-ID, X-GitHub-Api-Version",
        "Access-Control-Max-Age": "7200",
      },
    };
  }
}
