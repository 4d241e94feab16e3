import type { Headers } from "../http/headers.js";
import type { Rendered } from "./render-cache.js";

const RETRY_SECONDS = "2";

/** An image that is not final has status 200, or a README would show it as broken. Only these tell a script. */
export function loadingHeaders(loading: Rendered["loading"]): Headers {
  if (!loading) return {};
  const headers = { "X-Loading": loading, "Retry-After": RETRY_SECONDS };
  return loading === "placeholder" ? { ...headers, "Cache-Control": "private, no-store" } : headers;
}
