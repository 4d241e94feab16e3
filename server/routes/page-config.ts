import type { PublicConfig } from "../../shared/view/public-config.js";
import { filterVisible, type Viewer } from "../access/viewer.js";
import { jsonBody } from "../cache/body.js";
import { publicConfig } from "../config/public.js";
import { namesWithIssues } from "../github/owner-listing.js";
import { baseUrlOf } from "../http/address.js";
import type { RouteHandler } from "../router/route.js";
import { expandWildcard, isWildcard, type RepoListDependencies } from "./repo-lists.js";

type Entry = NonNullable<PublicConfig["repos"]>[number];

const nameOf = (entry: Entry): string => (typeof entry === "string" ? entry : entry.name);

/** The public config keys, which the page starts from. */
export const pageConfig = (deps: RepoListDependencies): RouteHandler => ({
  async handle(_url, viewer, request) {
    const shown = publicConfig(deps.config);
    const repos = viewer.isRestricted ? await visibleEntries(deps, viewer, shown.repos ?? []) : shown.repos;
    const projects = await filterVisible(viewer, shown.projects ?? [], (entry) => `projects/${nameOf(entry)}`);
    // The page's own calls are relative, so they work behind a proxy that we were not told of.
    const addresses = { serverUrl: ".", apiUrl: `${baseUrlOf(request, deps.config)}/github` };
    const shareLinks = deps.config.shareLinks || undefined;
    return {
      body: await jsonBody({ ...shown, ...deps.page, ...addresses, shareLinks, repos, projects, login: viewer.login }),
    };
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
