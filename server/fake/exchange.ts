import { createHash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { graphqlUrl } from "../../shared/github/fetch.js";
import type { Caller } from "./accounts.js";
import { RATE_LIMITED } from "./faults.js";
import { type GraphqlEngine, graphqlRoot } from "./graphql.js";
import { costOf, type GraphqlRequest } from "./graphql-cost.js";
import { type Allowance, quotaHeaders } from "./quota.js";
import { failure, NOT_FOUND, type Reply } from "./reply.js";
import { timestamp } from "./repo.js";
import { answer, type World } from "./routes.js";
import { PLANTED } from "./shapes.js";

export interface Site extends World {
  readonly basePath: string;
  allowanceOf(caller: Caller): Allowance | null;
  graphqlAllowanceOf(caller: Caller): Allowance | null;
  readonly graphql?: GraphqlEngine;
}

export interface Outcome extends Reply {
  readonly charged?: boolean;
  /** What a GraphQL query cost. */
  readonly points?: number;
}

const MAX_NODES = 500_000;
const API_VERSIONS = ["2022-11-28", "2026-03-10"];

export const CORS_HEADERS = {
  "access-control-allow-origin": "*",
  "access-control-expose-headers":
    "ETag, Link, Location, Retry-After, X-GitHub-OTP, X-RateLimit-Limit, X-RateLimit-Remaining, X-RateLimit-Used, X-RateLimit-Resource, X-RateLimit-Reset, X-OAuth-Scopes, X-Accepted-OAuth-Scopes, X-Poll-Interval, X-GitHub-Media-Type, X-GitHub-SSO, X-GitHub-Request-Id, Deprecation, Sunset, Warning",
};

export const PREFLIGHT: Reply = {
  status: 204,
  headers: {
    "access-control-allow-headers":
      "Authorization, Content-Type, If-Match, If-Modified-Since, If-None-Match, If-Unmodified-Since, Accept-Encoding, X-GitHub-OTP, X-Requested-With, User-Agent, X-GitHub-Api-Version",
    "access-control-allow-methods": "GET, POST, PATCH, PUT, DELETE",
    "access-control-max-age": "86400",
  },
};

/** What GitHub does around every route: required headers, credentials, the quota and ETags. */
export function exchange(site: Site, { method = "GET", url = "/", headers }: IncomingMessage, body = ""): Outcome {
  if (!headers["user-agent"]) {
    const text = "Request forbidden by administrative rules. Please make sure your request has a User-Agent header.";
    return { status: 403, headers: { "content-type": "text/html" }, body: text };
  }
  const version = headers["x-github-api-version"];
  if (version && !API_VERSIONS.includes(String(version))) return failure(400, "The API version is not supported.");
  const caller = site.accounts.identify(headers.authorization);
  if (!caller) return failure(401, "Bad credentials");
  const [fullPath = "", ...search] = url.split("?");
  if (method === "POST" && fullPath === graphqlUrl(site.basePath)) return query(site, caller, body);
  if (!fullPath.startsWith(`${site.basePath}/`)) return NOT_FOUND;
  const path = fullPath.slice(site.basePath.length);

  const allowance = caller.kind === "app" ? null : site.allowanceOf(caller);
  if (path === "/rate_limit") {
    if (!allowance) return failure(404, "Rate limiting is not enabled.");
    const core = { ...allowance, used: allowance.limit - allowance.remaining };
    return { status: 200, headers: quotaHeaders(allowance), body: { resources: { core }, rate: core } };
  }
  if (allowance && allowance.remaining <= 0) return failure(403, RATE_LIMITED, quotaHeaders(allowance));

  const call = { method, path, query: new URLSearchParams(search.join("?")), caller };
  const reply = validated(answer(site, call), caller, headers["if-none-match"]);
  const charged = reply.status !== 304 || caller.kind === "anonymous";
  if (allowance && charged) allowance.remaining--;
  const planted = { "set-cookie": `_gh_sess=${PLANTED.cookie}; path=/; HttpOnly`, "x-oauth-scopes": PLANTED.scopes };
  return { ...reply, charged, headers: { ...planted, ...(allowance && quotaHeaders(allowance)), ...reply.headers } };
}

/** GraphQL needs a token, has a quota of its own, and reports that it is used up inside a 200. */
function query(site: Site, caller: Caller, text: string): Outcome {
  if (!site.graphql) return NOT_FOUND;
  if (!["user", "installation"].includes(caller.kind)) return failure(401, "Requires authentication");
  const allowance = site.graphqlAllowanceOf(caller);
  const refuse = (type: string, message: string): Outcome => ({
    status: 200,
    headers: allowance ? quotaHeaders(allowance, "graphql") : {},
    body: { errors: [{ type, message }] },
  });
  if (allowance && allowance.remaining <= 0) return refuse("RATE_LIMITED", RATE_LIMITED);
  const request: GraphqlRequest = JSON.parse(text);
  const { points, nodeCount } = costOf(request);
  if (nodeCount > MAX_NODES) {
    const message = `This query requests up to ${nodeCount} possible nodes which exceeds the maximum limit of 500,000.`;
    return refuse("MAX_NODE_LIMIT_EXCEEDED", message);
  }
  if (allowance) allowance.remaining = Math.max(0, allowance.remaining - points);
  const rateLimit = allowance && {
    ...allowance,
    cost: points,
    nodeCount,
    used: allowance.limit - allowance.remaining,
    resetAt: timestamp(allowance.reset * 1000),
  };
  const body = site.graphql(request, { ...graphqlRoot(site, caller), rateLimit });
  // A missing scope fails the whole query.
  const unscoped = body.errors?.find(({ type }) => type === "INSUFFICIENT_SCOPES");
  if (unscoped) return { ...refuse("INSUFFICIENT_SCOPES", unscoped.message), charged: true, points };
  return { status: 200, charged: true, points, headers: allowance ? quotaHeaders(allowance, "graphql") : {}, body };
}

/** An ETag covers one page's body and the token that asked for it, but not its Link. */
function validated(reply: Reply, { token }: Caller, ifNoneMatch: string | undefined): Reply {
  if (reply.status !== 200) return reply;
  const body = JSON.stringify(reply.body);
  const etag = `"${createHash("sha256").update(token).update(body).digest("hex")}"`;
  const caching = {
    "cache-control": `${token ? "private" : "public"}, max-age=60, s-maxage=60`,
    vary: "Accept, Authorization, Cookie, X-GitHub-OTP, Accept-Encoding, X-Requested-With",
  };
  return ifNoneMatch?.includes(etag)
    ? { status: 304, headers: { ...caching, etag } }
    : { status: 200, headers: { ...reply.headers, ...caching, etag: `W/${etag}` }, body };
}
