import { rateLimited, unreachable } from "../../shared/github/failure.js";
import { type Fetch, graphqlUrl } from "../../shared/github/fetch.js";
import { retryStray401 } from "../../shared/github/send.js";
import { errorFromReply, REQUEST_TIMEOUT_MS } from "../data/request.js";
import type { Quota } from "./quota.js";

export interface GitHubClient {
  readonly fetch: Fetch;
  /** GraphQL needs a token, and a Burnline proxy relays none. */
  readonly graphql: boolean;
  /** If the API is a Burnline proxy that last answered with a stale reply, when that reply was cached. */
  staleSince(): string | undefined;
}

/** Calls the API at `apiUrl`, and no other address, within the quota. */
export function githubClient(apiUrl: string, token: string | undefined, quota: Quota): GitHubClient {
  const isProxy = apiUrl.endsWith("/github");
  let credentials: RequestCredentials = "same-origin";
  let staleSince: string | undefined;

  const call: Fetch = async (url, init) => {
    // GraphQL has a quota of its own, which the loader watches.
    const isQuery = url === graphqlUrl(apiUrl);
    if (!isQuery && !new URL(url).href.startsWith(`${apiUrl}/`)) throw unreachable();
    if (!isQuery && quota.left() <= 0) throw rateLimited(quota.resetAt);
    const headers = token ? { ...init.headers, authorization: `Bearer ${token}` } : init.headers;
    // The browser's own cache would keep private replies on disk, and hide 304s from the loader.
    const send = (): Promise<Response> =>
      fetch(url, { ...init, headers, credentials, signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS), cache: "no-store" });
    const reply = await (token ? retryStray401(send, (ms) => new Promise((wake) => setTimeout(wake, ms))) : send());
    if (!isQuery) quota.record(reply);
    if (!isProxy) return reply;
    if (reply.status === 401 && credentials !== "include") {
      // A proxy with a password takes the one that the browser already has for it.
      credentials = "include";
      return call(url, init);
    }
    const cachedAt = Date.now() - (Number(reply.headers.get("age")) || 0) * 1000;
    staleSince = reply.headers.get("x-cache") === "STALE" ? new Date(cachedAt).toISOString() : undefined;
    // The loader reads 409 as a repo with no commits, and 422 as the end of the event feed.
    if (reply.status >= 400 && ![409, 422].includes(reply.status)) throw await errorFromReply(reply);
    return reply;
  };

  return { fetch: call, graphql: !!token && !isProxy, staleSince: () => staleSince };
}
