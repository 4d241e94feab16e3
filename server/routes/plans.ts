import type { IncomingMessage } from "node:http";
import { LRUCache } from "lru-cache";
import { parseProjectName } from "../../shared/github/project-name.js";
import type { MilestoneSummary } from "../../shared/snapshot/types.js";
import type { AllowedRepo } from "../access/allowlist.js";
import { COST, type RateLimiter } from "../access/rate-limiter.js";
import type { Viewer } from "../access/viewer.js";
import type { Clock } from "../base/clock.js";
import type { CacheOutcome } from "../base/metrics.js";
import { JSON_TYPE } from "../cache/body.js";
import { type Config, viewFor } from "../config/config.js";
import type { GitHubClient } from "../github/client.js";
import type { Scope } from "../github/scope.js";
import { callerOf } from "../http/address.js";
import type { LiveStreams } from "../http/live-streams.js";
import type { Reply } from "../http/reply.js";
import type { OwnerRepos } from "../proxy/owner-repos.js";
import { FORMATS, type Format } from "../render/formats.js";
import type { RenderCache, Rendered, RenderRequest } from "../render/render-cache.js";
import type { CacheLookup, RepoUrl, RouteHandler } from "../router/route.js";
import type { PlanSummary } from "../sources/source.js";
import type { SourceOf } from "../sources/sources.js";
import type { SyncRegistry } from "../sync/registry.js";
import type { RefreshOptions } from "../sync/repo-sync.js";
import { closeSignal } from "../workers/callers.js";
import type { Requester } from "../workers/queue.js";
import { maskChooser, maskedLookup, viewerOfRepos, visibleItemRepos } from "./item-mask.js";

export interface PlanDependencies {
  readonly sourceOf: SourceOf;
  readonly config: Config;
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

/** JSON that is made from a repo's list of plans. `name` keeps it apart in the cache, so each route needs its own. */
export function repoJson(
  deps: PlanDependencies,
  name: string,
  json: (plans: readonly PlanSummary[]) => unknown,
): RouteHandler<RepoUrl> {
  return fromRenderCache(deps, (_url, scope) => ({ key: scope.key + name, json }));
}

/** A repo's plans, as JSON. */
export const planList = (deps: PlanDependencies): RouteHandler<RepoUrl> => repoJson(deps, "plans", (plans) => plans);

/** A project's iterations, oldest first. The whole project, `all`, is a plan but no iteration. */
export const iterationList = (deps: PlanDependencies): RouteHandler<RepoUrl> =>
  repoJson(deps, "iterations", (plans) =>
    (plans as readonly MilestoneSummary[])
      .filter(({ id }) => id !== "all")
      .sort((a, b) => a.number - b.number)
      .map(({ id, title, start, due }) => ({ id, title, start, due })),
  );

/** One file of one plan, such as its report.json. */
export function planFile(deps: PlanDependencies, file: string): RouteHandler<RepoUrl> {
  return fromRenderCache(deps, ({ repo, search, params: { plan = "" } }, scope) =>
    fileRequest(deps, { repo, plan, file, search }, scope),
  );
}

function fileRequest({ sourceOf, config }: PlanDependencies, wanted: PlanFileName, scope: Scope): RenderRequest {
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
  return visibleItemRepos(deps.config, viewer, sync.history, plan);
}

/** A plan's file, such as `chart.svg`, masked as for someone who could see `repos`. It checks no access itself. */
export function planFileFor(
  deps: PlanDependencies,
  wanted: PlanFileName,
  repos: readonly string[] | null,
  options: RefreshOptions & Requester,
): ReturnType<RenderCache["get"]> {
  const { config, client, syncs, sourceOf, renderCache } = deps;
  const { name } = wanted.repo;
  const scope = client.scopeOf(name);
  const chooseMask = repos ? maskChooser(config, name, viewerOfRepos(repos)) : undefined;
  return renderCache.get(syncs.use(scope, sourceOf(name)), fileRequest(deps, wanted, scope), {
    ...options,
    chooseMask,
  });
}

function fromRenderCache(
  deps: PlanDependencies,
  parse: (url: RepoUrl, scope: Scope) => RenderRequest,
): RouteHandler<RepoUrl> {
  const { sourceOf, client, syncs, renderCache } = deps;
  /** For the fast path: by project and selector, the repos of its items when a mask was last chosen. */
  const itemRepos = new LRUCache<string, readonly string[]>({ max: 500 });
  return {
    async handle(url, viewer, request) {
      const scope = client.scopeOf(url.repo.name);
      const wanted = parse(url, scope);
      const rateLimit = rateLimitFor(deps, request, url.repo, scope);
      const chooseMask = maskChooser(deps.config, url.repo.name, viewer, (repos) =>
        itemRepos.set(scope.key + wanted.file?.selector, repos),
      );
      const options = {
        rateLimit,
        chooseMask,
        caller: callerOf(request, deps.config),
        signal: closeSignal(request.socket),
      };
      const { rendered, outcome } = await renderCache.getInTime(
        syncs.use(scope, sourceOf(url.repo.name)),
        wanted,
        options,
      );
      return toReply(url.repo, rendered, outcome);
    },
    lookup(url): CacheLookup<Rendered> {
      const scope = client.scopeOf(url.repo.name);
      const wanted = parse(url, scope);
      const maskedPlan = wanted.file && parseProjectName(url.repo.name) && scope.key + wanted.file.selector;
      const maskedFor = maskedLookup(wanted);
      return {
        find(viewer) {
          const sync = syncs.peek(scope);
          const own = maskedPlan && viewer.isRestricted ? maskedFor(viewer, itemRepos.get(maskedPlan)) : wanted;
          return sync && own && renderCache.getFresh(sync, own);
        },
        toReply: (rendered) => toReply(url.repo, rendered, "HIT"),
      };
    },
  };
}

function toReply(repo: AllowedRepo, { body, plan, checkedAt, fetchedAt }: Rendered, outcome: CacheOutcome): Reply {
  const csvName = `${repo.name.replaceAll("/", "-")}-${plan}.csv`;
  return {
    body,
    kind: body.type.startsWith("image/") ? "image" : "data",
    headers: {
      ...(body.type.startsWith("text/csv") && { "Content-Disposition": `attachment; filename="${csvName}"` }),
      // A 304 carries this too, so a reader who keeps their copy still learns when it was last confirmed.
      ...(body.type === JSON_TYPE && fetchedAt && { "X-Fetched-At": fetchedAt }),
    },
    cache: { outcome, checkedAt },
  };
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
