import { LRUCache } from "lru-cache";
import { parseProjectName } from "../../shared/github/project-name.js";
import type { MilestoneSummary } from "../../shared/snapshot/types.js";
import type { AllowedRepo } from "../access/allowlist.js";
import type { CacheOutcome } from "../base/metrics.js";
import { JSON_TYPE } from "../cache/body.js";
import type { Scope } from "../github/scope.js";
import { callerOf } from "../http/address.js";
import type { Reply } from "../http/reply.js";
import { loadingHeaders } from "../render/loading-headers.js";
import type { Rendered, RenderRequest } from "../render/render-cache.js";
import type { CacheLookup, RepoUrl, RouteHandler } from "../router/route.js";
import type { PlanSummary } from "../sources/source.js";
import { closeSignal } from "../workers/callers.js";
import { maskChooser, maskedLookup } from "./item-mask.js";
import { fileRequest, type PlanDependencies, rateLimitFor } from "./plan-files.js";

/** JSON that is made from a repo's list of plans. `name` keeps it apart in the cache, so each route needs its own. */
function repoJson(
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
      const chooseMask = maskChooser(deps, url.repo.name, viewer, (repos) =>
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

function toReply(repo: AllowedRepo, rendered: Rendered, outcome: CacheOutcome): Reply {
  const { body, plan, checkedAt, fetchedAt, loading } = rendered;
  const csvName = `${repo.name.replaceAll("/", "-")}-${plan}.csv`;
  return {
    body,
    kind: body.type.startsWith("image/") ? "image" : "data",
    headers: {
      ...loadingHeaders(loading),
      ...(body.type.startsWith("text/csv") && { "Content-Disposition": `attachment; filename="${csvName}"` }),
      // A 304 carries this too, so a reader who keeps their copy still learns when it was last confirmed.
      ...(body.type === JSON_TYPE && fetchedAt && { "X-Fetched-At": fetchedAt }),
    },
    cache: { outcome, checkedAt },
  };
}
