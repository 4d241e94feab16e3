// The routes that name repos. Each list is filtered for its viewer, so none of these replies is cached.
import type { PublicConfig } from "../../shared/view/public-config.js";
import { notInAllowlist } from "../access/admit.js";
import type { Allowlist } from "../access/allowlist.js";
import { filterVisible, type Viewer } from "../access/viewer.js";
import type { CacheOutcome } from "../base/metrics.js";
import { jsonBody } from "../cache/body.js";
import type { Config } from "../config/config.js";
import { publicConfig } from "../config/public.js";
import { namesWithIssues } from "../github/owner-listing.js";
import { baseUrlOf } from "../http/address.js";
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

type Entry = NonNullable<PublicConfig["repos"]>[number];

const WORST_FIRST: readonly CacheOutcome[] = ["STALE", "MISS", "REVALIDATED", "HIT"];

const nameOf = (entry: Entry): string => (typeof entry === "string" ? entry : entry.name);
const isWildcard = (name: string): boolean => name.endsWith("/*");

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

/** The public config keys, which the page starts from. */
export const pageConfig = (deps: RepoListDependencies): RouteHandler => ({
  async handle(_url, viewer, request) {
    const shown = publicConfig(deps.config);
    const repos = viewer.isRestricted ? await visibleEntries(deps, viewer, shown.repos ?? []) : shown.repos;
    // The page's own calls are relative, so they work behind a proxy that we were not told of.
    const addresses = { serverUrl: ".", apiUrl: `${baseUrlOf(request, deps.config)}/github` };
    return { body: await jsonBody({ ...shown, ...deps.page, ...addresses, repos }) };
  },
});

/** `owner/*` stays if the viewer may see any repo of it, because the page takes that entry's view keys from it. */
async function visibleEntries(deps: RepoListDependencies, viewer: Viewer, entries: readonly Entry[]): Promise<Entry[]> {
  const named = entries.map(nameOf).filter((name) => !isWildcard(name));
  const visible = await filterVisible(viewer, named, String);
  const isShown = async (name: string): Promise<boolean> => {
    if (!isWildcard(name)) return visible.includes(name);
    if (visible.some((each) => each.toLowerCase().startsWith(name.slice(0, -1).toLowerCase()))) return true;
    // The page must load while GitHub is down, if only to say so.
    const list = await expandWildcard(deps, viewer, name).catch(() => undefined);
    return namesWithIssues(list?.repos ?? []).length > 0;
  };
  const shown = await Promise.all(entries.map((entry) => isShown(nameOf(entry))));
  return entries.filter((_, index) => shown[index]);
}

/** The repos that `owner/*` adds for this viewer, beside those that the config names. */
async function expandWildcard(deps: RepoListDependencies, viewer: Viewer, wildcard: string): Promise<RepoList> {
  const list = await listVisible(deps, viewer, wildcard.slice(0, -2));
  return { ...list, repos: list.repos.filter((repo) => !deps.allowlist.find(repo.full_name)?.isNamed) };
}

/** An owner's repos that are in the allowlist and that the viewer may see. */
async function listVisible(
  { allowlist, owners }: RepoListDependencies,
  viewer: Viewer,
  owner: string,
): Promise<RepoList> {
  const list = await owners.list(owner);
  const allowed = list.repos.filter((repo) => allowlist.find(repo.full_name));
  const repos = await filterVisible(viewer, allowed, (repo) => allowlist.find(repo.full_name)?.name as string);
  return { ...list, repos };
}
