import { BurnlineError } from "../../shared/errors.js";

/** Longer than a server waits for GitHub, so that its own explanation arrives first. */
export const REQUEST_TIMEOUT_MS = 45_000;

/** `path` from the page's own folder, less any user name and password in the address, which `fetch` refuses. */
export const siteUrl = (path: string): string => new URL(path, location.origin + location.pathname).href;

/** Asks the page's own server. If the session there has ended, the page goes to sign in again. */
export async function request(path: string): Promise<Response> {
  const reply = await fetch(siteUrl(path), {
    cache: "no-cache",
    signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
  }).catch(() => {
    const message = "The server could not be reached. Check the network; this page keeps trying.";
    throw new BurnlineError("unreachable", message, { status: 502, temporary: true });
  });
  if (reply.headers.get("www-authenticate")?.startsWith("Cookie"))
    location.replace(siteUrl("auth/login") + location.hash);
  return reply;
}

export async function requestJson<Value>(path: string): Promise<Value> {
  const reply = await request(path);
  if (!reply.ok) throw await errorFromReply(reply);
  const value = await reply.json().catch(() => {
    const message = "The server's reply is not what Burnline sends. Reload the page: you may need to sign in again.";
    throw new BurnlineError("malformed_reply", message, { status: 502, temporary: true });
  });
  // After a 304 the browser gives us the Snapshot that it had kept, with the new reply's headers.
  const fetchedAt = reply.headers.get("x-fetched-at");
  return fetchedAt ? { ...value, fetchedAt } : value;
}

/** The error in a failed reply from a Burnline server, with the server's code and message. */
export async function errorFromReply(reply: Response): Promise<BurnlineError> {
  const { status } = reply;
  const body = await reply.json().catch(() => null);
  const { code = "server_error", message = `The server answered with status ${status}. Try again shortly.` } =
    body?.error ?? {};
  const accessGone = code === "bad_credentials" || [401, 403, 404, 410].includes(status);
  return new BurnlineError(code, message, { status, accessGone, temporary: !accessGone });
}

/** Counting commits takes many calls, so a count is kept for this long. */
export const COMMITS_MAX_AGE_MS = 600_000;
