// The routes that name repos. Each list is filtered for its viewer, so none of these replies is cached.
import { BurnlineError } from "../../shared/errors.js";
import type { PublicConfig } from "../../shared/view/public-config.js";
import { notInAllowlist } from "../access/admit.js";
import type { Allowlist } from "../access/allowlist.js";
import { filterVisible, type Viewer } from "../access/viewer.js";
import type { CacheOutcome } from "../base/metrics.js";
import { jsonBody } from "../cache/body.js";
import type { Config } from "../config/config.js";
import { namesWithIssues } from "../github/owner-listing.js";
import { PAGING, pageSize, readQuery } from "../proxy/endpoints.js";
import type { OwnerRepos, RepoList } from "../proxy/owner-repos.js";
import type { RouteHandler } from "../router/route.js";

export interface RepoListDependencies {
  readonly config: Config;
  /** What the demo or a replay adds to the page's config. */
  readonly page: Pick<PublicConfig, "notice" | "now"> | undefined;
  readonly allowlist: Allowlist;
  readonly owners: OwnerRepos;
}

const WORST_FIRST: readonly CacheOutcome[] = ["STALE", "MISS", "REVALIDATED", "HIT"];

export const isWildcard = (name: string): boolean => name.endsWith("/*");

/** The names of the viewer's repos, with each `owner/*` expanded. */
export const repoNames = (deps: RepoListDependencies): RouteHandler => ({
  async handle(_url, viewer) {
    const lists: RepoList[] = [];
    const names = await Promise.all(
      deps.config.repos.map(async ({ name }) => {
        if (!isWildcard(name)) return filterVisible(viewer, [name], String);
        const list = await expandWildcard(deps, viewer, name);
        lists.push(list);
        return namesWithIssues(list.repos);
      }),
    );
    const outcome = WORST_FIRST.find((each) => lists.some((list) => list.outcome === each)) ?? "HIT";
    const checkedAt = Math.min(...lists.map(({ response }) => response.checkedAt));
    return { body: await jsonBody(names.flat()), cache: { outcome, checkedAt } };
  },
});

/** An owner's repos in the form of GitHub's API. The list is filtered, so it is paged here and not by GitHub. */
export const ownerRepos = (deps: RepoListDependencies): RouteHandler => ({
  async handle({ path, search, params }, viewer) {
    const owner = deps.allowlist.findOwner(params.login as string);
    if (!owner) throw notInAllowlist(viewer);
    const query = readQuery(search, PAGING);
    const { repos, response, outcome } = await listVisible(deps, viewer, owner);
    const page = Number(query.get("page") ?? 1);
    const size = pageSize(query);
    const last = Math.ceil(repos.length / size);
    const pages = { ...(page > 1 && { prev: page - 1, first: 1 }), ...(page < last && { next: page + 1, last }) };
    const queries = Object.entries(pages).map(([relation, to]) => [relation, `per_page=${size}&page=${to}`] as const);
    return {
      body: await jsonBody(repos.slice((page - 1) * size, page * size), String(queries)),
      links: queries.map(([relation, each]) => [relation, `${path}?${each}`]),
      cache: { outcome, checkedAt: response.checkedAt },
    };
  },
});

/** The repos that `owner/*` adds for this viewer, beside those that the config names. */
export async function expandWildcard(deps: RepoListDependencies, viewer: Viewer, wildcard: string): Promise<RepoList> {
  const list = await listVisible(deps, viewer, wildcard.slice(0, -2));
  return { ...list, repos: list.repos.filter((repo) => !deps.allowlist.find(repo.full_name)?.isNamed) };
}

/** An owner's repos that are in the allowlist and that the viewer may see. */
async function listVisible(
  { allowlist, owners }: RepoListDependencies,
  viewer: Viewer,
  owner: string,
): Promise<RepoList> {
  const list = await owners.list(owner).catch((error: unknown) => {
    // Without the list it is unknown whether this viewer may learn the owner's name.
    if (!viewer.isRestricted || !(error instanceof BurnlineError)) throw error;
    const message = error.message.replace(new RegExp(`\\b${owner}\\b`, "g"), "an owner in the config");
    throw new BurnlineError(error.code, message, error);
  });
  const allowed = list.repos.filter((repo) => allowlist.find(repo.full_name));
  const repos = await filterVisible(viewer, allowed, (repo) => allowlist.find(repo.full_name)?.name as string);
  return { ...list, repos };
}
