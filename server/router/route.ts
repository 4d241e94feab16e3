import type { IncomingMessage } from "node:http";
import type { AllowedRepo } from "../access/allowlist.js";
import type { MaybePromise, Viewer } from "../access/viewer.js";
import type { Body } from "../cache/body.js";
import type { Reply, StreamReply } from "../http/reply.js";

/** What a URL says. Nothing in it is decoded. */
export interface RouteUrl {
  readonly path: string;
  /** The query, without its question mark. */
  readonly search: string;
  /** The values of the `:names` in the route's path. */
  readonly params: Readonly<Record<string, string>>;
}

/** A URL whose `:owner/:name` or `projects/:owner/:project` is in the allowlist. */
export interface RepoUrl extends RouteUrl {
  readonly repo: AllowedRepo;
}

/** A route's code. To tell the caller what is wrong, throw a BurnlineError. */
export interface RouteHandler<Url extends RouteUrl = RouteUrl> {
  handle(url: Url, viewer: Viewer, request: IncomingMessage): MaybePromise<Reply | StreamReply>;
  /** Optional, for the fast path: how to find this URL's reply in a cache, without `handle`. Called once for a URL. */
  lookup?(url: Url): CacheLookup;
  /** Optional: false leaves a URL that matches the path to the host app. */
  claims?(url: RouteUrl): boolean;
}

/** It does not see the request, so what it finds is the same for all who are admitted, but for a project's masked items. */
export interface CacheLookup<Entry extends CacheEntry = CacheEntry> {
  /** The entry, if it is fresh. */
  find(viewer: Viewer): Entry | undefined;
  toReply(entry: Entry): Reply;
}

export interface CacheEntry {
  readonly body: Body;
}

/** One row of the route table. */
export type Route = {
  /** GET includes HEAD. */
  readonly method: "GET" | "POST" | "DELETE";
  /** `:name` matches one segment, with a stricter pattern for the names in router.ts. A final `*` matches the rest. */
  readonly path: string;
  /** With sign-in, what answers a caller who has no session, in place of a 401. */
  readonly signedOut?: RouteHandler;
} & (
  | {
      /** `public`: no guard runs. `viewer`: the guards must admit the request. */
      readonly access: "public" | "viewer";
      readonly handler: RouteHandler;
    }
  | {
      /** As `viewer`, and the path's repo or project must be in the allowlist and visible to that viewer. */
      readonly access: "repo";
      readonly handler: RouteHandler<RepoUrl>;
    }
);
