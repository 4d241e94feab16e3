import type { IncomingMessage } from "node:http";
import type { MilestoneSummary } from "../../shared/snapshot/types.js";
import type { AllowedRepo } from "../access/allowlist.js";
import { COST, type RateLimiter } from "../access/rate-limiter.js";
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
import type { Format } from "../render/formats.js";
import type { RenderCache, Rendered, RenderRequest } from "../render/render-cache.js";
import type { CacheLookup, RepoUrl, RouteHandler } from "../router/route.js";
import type { PlanSummary } from "../sources/source.js";
import type { SourceOf } from "../sources/sources.js";
import type { SyncRegistry } from "../sync/registry.js";
import type { RefreshOptions } from "../sync/repo-sync.js";
import { closeSignal } from "../workers/callers.js";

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
export function planFile(deps: PlanDependencies, file: string, format: Format): RouteHandler<RepoUrl> {
  const { sourceOf, config } = deps;
  return fromRenderCache(deps, ({ repo, search, params: { plan: selector = "" } }, scope) => {
    sourceOf(repo.name).checkSelector(selector);
    const query = new URLSearchParams(search);
    const renderer = format({ query, defaults: viewFor(config, repo.name), theme: config.theme });
    return { key: `${scope.key}${selector}/${file}?${renderer.variant}`, file: { selector, renderer } };
  });
}

function fromRenderCache(
  deps: PlanDependencies,
  parse: (url: RepoUrl, scope: Scope) => RenderRequest,
): RouteHandler<RepoUrl> {
  const { sourceOf, client, syncs, renderCache } = deps;
  return {
    async handle(url, _viewer, request) {
      const scope = client.scopeOf(url.repo.name);
      const wanted = parse(url, scope);
      const rateLimit = rateLimitFor(deps, request, url.repo, scope);
      const options = { rateLimit, caller: callerOf(request, deps.config), signal: closeSignal(request.socket) };
      const { rendered, outcome } = await renderCache.get(syncs.use(scope, sourceOf(url.repo.name)), wanted, options);
      return toReply(url.repo, rendered, outcome);
    },
    lookup(url): CacheLookup<Rendered> {
      const scope = client.scopeOf(url.repo.name);
      const wanted = parse(url, scope);
      return {
        find() {
          const sync = syncs.peek(scope);
          return sync && renderCache.getFresh(sync, wanted);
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
