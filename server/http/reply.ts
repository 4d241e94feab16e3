import type { ServerResponse } from "node:http";
import { BurnlineError } from "../../shared/errors.js";
import type { CacheOutcome } from "../base/metrics.js";
import { type Body, JSON_TYPE } from "../cache/body.js";
import type { Headers, ReplyKind } from "./headers.js";

/** What a route answers. It is plain data; the Responder adds what depends on the request, and writes it. */
export interface Reply {
  /** Default 200. */
  readonly status?: number;
  /** Default `data`. */
  readonly kind?: ReplyKind;
  readonly headers?: Headers;
  /** `Set-Cookie` values. They are added to a host app's own. */
  readonly cookies?: readonly string[];
  /** A Body gets an ETag, a 304 where that matches, and gzip where it is accepted. A Buffer is sent as it is. */
  readonly body?: Body | Buffer;
  /** For what was made from GitHub's data: `X-Cache`, and the time that a stale reply's `Age` counts from. */
  readonly cache?: { readonly outcome: CacheOutcome; readonly checkedAt: number };
  /** For the `Link` header. Each URL is below our base URL and begins with a slash. */
  readonly links?: readonly (readonly [relation: string, url: string])[];
}

/** A reply that stays open. `stream` is given the usual headers, and writes everything itself. */
export interface StreamReply {
  stream(response: ServerResponse, headers: Headers): void;
}

/** JSON that no cache should keep. */
export function jsonReply(value: unknown, status = 200, headers?: Headers): Reply {
  return {
    status,
    headers: { ...headers, "Cache-Control": "private, no-store", "Content-Type": JSON_TYPE },
    body: Buffer.from(JSON.stringify(value)),
  };
}

export function errorReply({ status, code, message, retryAt }: BurnlineError, now: number, more?: Headers): Reply {
  const headers = { ...more };
  // Basic would have a browser ask for a password, where it should lead to GitHub. The page looks for this scheme.
  const scheme = code === "sign_in_required" ? "Cookie" : "Basic";
  if (status === 401) headers["WWW-Authenticate"] = `${scheme} realm="Burnline", charset="UTF-8"`;
  if (retryAt) headers["Retry-After"] = String(Math.max(1, Math.ceil((retryAt - now) / 1000)));
  return jsonReply({ error: { code, message } }, status, headers);
}

/** The text of an unexpected error is only logged, as it could hold anything. */
export const internalError = (): BurnlineError =>
  new BurnlineError("internal", "Burnline failed unexpectedly. Try again; the server's log has the cause.", {
    status: 500,
  });
