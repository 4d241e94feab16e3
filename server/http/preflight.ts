import { BurnlineError } from "../../shared/errors.js";
import type { Exchange } from "./exchange.js";

export const isPreflight = ({ request: { method, headers } }: Exchange): boolean =>
  method === "OPTIONS" && headers.origin !== undefined && headers["access-control-request-method"] !== undefined;

/** A browser sends no credentials with a preflight, so it needs no access, and says the same for every repo. */
export function answerPreflight(exchange: Exchange): void {
  const headers = exchange.headers();
  if (!headers["Access-Control-Allow-Origin"]) {
    const message = "Pages of that origin may not call this server. Add it to allowedOrigins.";
    throw new BurnlineError("origin_not_allowed", message, { status: 403 });
  }
  exchange.end(204, {
    ...headers,
    "Access-Control-Allow-Methods": "GET, HEAD",
    "Access-Control-Allow-Headers":
      "Accept, Authorization, Cache-Control, If-None-Match, Last-Event-ID, X-GitHub-Api-Version",
    "Access-Control-Max-Age": "7200",
  });
}
