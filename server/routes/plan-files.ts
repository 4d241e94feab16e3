// Getting a plan's files, for its own routes, for share links and for digests.
import type { IncomingMessage } from "node:http";
import { parseProjectName } from "../../shared/github/project-name.js";
import type { AllowedRepo, Allowlist } from "../access/allowlist.js";
import { COST, type RateLimiter } from "../access/rate-limiter.js";
import type { Viewer } from "../access/viewer.js";
import type { Clock } from "../base/clock.js";
import { type Config, viewFor } from "../config/config.js";
import type { GitHubClient } from "../github/client.js";
import type { Scope } from "../github/scope.js";
import { callerOf } from "../http/address.js";
import type { LiveStreams } from "../http/live-streams.js";
import type { OwnerRepos } from "../proxy/owner-repos.js";
import { FORMATS, type Format } from "../render/formats.js";
import type { RenderCache, RenderRequest } from "../render/render-cache.js";
import type { SourceOf } from "../sources/sources.js";
import type { SyncRegistry } from "../sync/registry.js";
import type { RefreshOptions } from "../sync/repo-sync.js";
import type { Requester } from "../workers/queue.js";
import { maskChooser, reposOf, viewerOfRepos, visibleRepos } from "./item-mask.js";

export interface PlanDependencies {
  readonly sourceOf: SourceOf;
  readonly config: Config;
  readonly allowlist: Allowlist;
  readonly client: GitHubClient;
  readonly syncs: SyncRegistry;
  readonly renderCache: RenderCache;
  readonly streams: LiveStreams;
  readonly owners: OwnerRepos;
  readonly rateLimiter: RateLimiter;
  readonly clock: Clock;
}

/** Which file of which plan, with the query that sets its view. */
interface PlanFileName {
  readonly repo: AllowedRepo;
  readonly plan: string;
  /** A key of `FORMATS`. */
  readonly file: string;
  readonly search: string;
}

export function fileRequest({ sourceOf, config }: PlanDependencies, wanted: PlanFileName, scope: Scope): RenderRequest {
  const { repo, plan: selector, file, search } = wanted;
  sourceOf(repo.name).checkSelector(selector);
  const query = new URLSearchParams(search);
  const renderer = (FORMATS[file] as Format)({ query, defaults: viewFor(config, repo.name), theme: config.theme });
  return { key: `${scope.key}${selector}/${file}?${renderer.variant}`, file: { selector, renderer } };
}

/**
 * The repos of a project's items that a viewer may see, to be stored with what they share and given to `planFileFor`.
 * Null if nothing is hidden from them. It covers the whole project, as `current` moves on to other items.
 */
export async function reposSeenBy(deps: PlanDependencies, name: string, viewer: Viewer): Promise<string[] | null> {
  if (!viewer.isRestricted || !parseProjectName(name)) return null;
  const sync = deps.syncs.use(deps.client.scopeOf(name), deps.sourceOf(name));
  await sync.refresh();
  const { plan } = await sync.loadSelected("all", { waitForEvents: false });
  return visibleRepos(deps.allowlist, viewer, reposOf(sync.history, plan));
}

/** A plan's file, such as `chart.svg`, masked as for someone who could see `repos`. It checks no access itself. */
export function planFileFor(
  deps: PlanDependencies,
  wanted: PlanFileName,
  repos: readonly string[] | null,
  options: RefreshOptions & Requester,
): ReturnType<RenderCache["get"]> {
  const { client, syncs, sourceOf, renderCache } = deps;
  const { name } = wanted.repo;
  const scope = client.scopeOf(name);
  const chooseMask = repos ? maskChooser(deps, name, viewerOfRepos(repos)) : undefined;
  return renderCache.get(syncs.use(scope, sourceOf(name)), fileRequest(deps, wanted, scope), {
    ...options,
    chooseMask,
  });
}

/** Under `owner/*` a caller can make up names without end, so those that GitHub has not shown count against its limit. */
export function rateLimitFor(
  { config, syncs, owners, rateLimiter }: PlanDependencies,
  request: IncomingMessage,
  repo: AllowedRepo,
  scope: Scope,
): RefreshOptions["rateLimit"] {
  if (repo.isNamed || syncs.peek(scope)?.history.hasData || owners.hasListed(repo.name)) return undefined;
  const charge = { caller: callerOf(request, config), quota: scope.credential.quota, cost: COST.call };
  return (poll) => rateLimiter.run(charge, poll);
}
