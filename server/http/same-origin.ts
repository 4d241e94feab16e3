import type { IncomingMessage } from "node:http";
import { BurnlineError } from "../../shared/errors.js";
import type { Config } from "../config/config.js";
import { baseUrlOf } from "./address.js";

/**
 * Refuses a write that a page of another origin had a browser send (CSRF). `allowedOrigins` may only read.
 * A request with neither header is not a browser's, and so carries no credentials but its sender's own.
 */
export function checkSameOrigin(request: IncomingMessage, config: Pick<Config, "publicUrl" | "trustProxy">): void {
  const { origin, "sec-fetch-site": site } = request.headers;
  // Browsers send Sec-Fetch-Site only over HTTPS and to loopback. It holds behind a proxy that we were not told of.
  const isOurs =
    site === undefined
      ? origin === undefined || origin === URL.parse(baseUrlOf(request, config))?.origin
      : site === "same-origin";
  if (isOurs) return;
  const message = "Only Burnline's own page may send this. If it did, set publicUrl to the address in the browser.";
  throw new BurnlineError("cross_origin_write", message, { status: 403 });
}
