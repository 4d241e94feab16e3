// A project's items come from many repos. A viewer who may see the project still sees only the items of their repos.
import { hash } from "node:crypto";
import { itemRepos, maskSnapshot } from "../../shared/count/mask.js";
import { parseProjectName } from "../../shared/github/project-name.js";
import type { Allowlist } from "../access/allowlist.js";
import { filterVisible, type Viewer } from "../access/viewer.js";
import { type Config, viewFor } from "../config/config.js";
import type { RepoHistory } from "../history/repo-history.js";
import { type MaskChooser, maskedKey, type RenderRequest } from "../render/render-cache.js";

/** Building a Snapshot would cost more than all the rest of a cached hit, so a plan's repos are kept for its version. */
const known = new WeakMap<RepoHistory, { version: string; byPlan: Map<string, string[]> }>();

export function reposOf(history: RepoHistory, plan: string): string[] {
  const { version, tracker } = history;
  const last = known.get(history);
  const byPlan = last?.version === version ? last.byPlan : new Map<string, string[]>();
  const repos = byPlan.get(plan) ?? itemRepos(tracker.snapshot(plan));
  known.set(history, { version, byPlan: byPlan.set(plan, repos) });
  return repos;
}

/** Those of these repos that the viewer may see. They need not be in the allowlist. */
export function visibleRepos(allowlist: Allowlist, viewer: Viewer, repos: readonly string[]): Promise<string[]> {
  // `authorize` is given one spelling of a repo, on its own routes and here.
  return filterVisible(viewer, repos, (repo) => allowlist.find(repo)?.name ?? repo);
}

/** Stands in for someone who could see these repos, such as the maker of a link. */
export function viewerOfRepos(repos: readonly string[]): Viewer {
  const visible = new Set(repos.map((repo) => repo.toLowerCase()));
  return { isRestricted: true, canSee: (repo) => repo !== null && visible.has(repo.toLowerCase()) };
}

/** Undefined where nothing can be hidden: for a repo, or a viewer who sees everything. */
export function maskChooser(
  { config, allowlist }: { readonly config: Config; readonly allowlist: Allowlist },
  name: string,
  viewer: Viewer,
  onAsk?: (repos: readonly string[]) => void,
): MaskChooser | undefined {
  if (!viewer.isRestricted || !parseProjectName(name)) return undefined;
  return async (history, plan) => {
    const repos = reposOf(history, plan);
    onAsk?.(repos);
    const visible = new Set(await visibleRepos(allowlist, viewer, repos));
    return {
      key: keyOf([...visible]),
      // It goes by what is visible, so a repo that joined the project while the viewer was being asked is hidden.
      apply(snapshot) {
        const hidden = itemRepos(snapshot).filter((repo) => !visible.has(repo));
        return maskSnapshot(snapshot, hidden, viewFor(config, name));
      },
    };
  };
}

/**
 * For the fast path: gives `request` with the key of a viewer's mask for a plan with these repos, if nobody need be
 * asked for it. A mask goes by what is visible, so even a list that is out of date shows them nothing more.
 */
export function maskedLookup(
  request: RenderRequest,
): (viewer: Viewer, repos?: readonly string[]) => RenderRequest | undefined {
  // A team's members mostly have the same rights, so the last key is kept.
  let last: { repos: readonly string[]; answers: unknown[]; masked: RenderRequest } | undefined;
  return (viewer, repos) => {
    if (!repos || !viewer.cachedAnswer) return undefined;
    const answers = repos.map((repo) => viewer.cachedAnswer?.(repo));
    if (last?.repos === repos && last.answers.every((answer, index) => answer === answers[index])) return last.masked;
    if (answers.includes(undefined)) return undefined;
    const key = maskedKey(request.key, keyOf(repos.filter((_, index) => answers[index])));
    last = { repos, answers, masked: { key } };
    return last.masked;
  };
}

const keyOf = (visible: readonly string[]): string => hash("sha256", String(visible), "base64url");
