// A project's items come from many repos. A viewer who may see the project still sees only the items of their repos.
import { hash } from "node:crypto";
import { itemRepos, maskSnapshot } from "../../shared/count/mask.js";
import { parseProjectName } from "../../shared/github/project-name.js";
import { Allowlist } from "../access/allowlist.js";
import { filterVisible, type Viewer } from "../access/viewer.js";
import { type Config, viewFor } from "../config/config.js";
import type { RepoHistory } from "../history/repo-history.js";
import type { MaskChooser } from "../render/render-cache.js";

const allowlists = new WeakMap<Config, Allowlist>();

/** Building a Snapshot would cost more than all the rest of a cached hit, so a plan's repos are kept for its version. */
const known = new WeakMap<RepoHistory, { version: string; byPlan: Map<string, string[]> }>();

function reposOf(history: RepoHistory, plan: string): string[] {
  const { version, tracker } = history;
  const last = known.get(history);
  const byPlan = last?.version === version ? last.byPlan : new Map<string, string[]>();
  const repos = byPlan.get(plan) ?? itemRepos(tracker.snapshot(plan));
  known.set(history, { version, byPlan: byPlan.set(plan, repos) });
  return repos;
}

/** Those of a plan's repos that the viewer may see. They need not be in the allowlist. */
export function visibleItemRepos(
  config: Config,
  viewer: Viewer,
  history: RepoHistory,
  plan: string,
): Promise<string[]> {
  const allowlist = allowlists.get(config) ?? new Allowlist(config);
  allowlists.set(config, allowlist);
  // `authorize` is given one spelling of a repo, on its own routes and here.
  return filterVisible(viewer, reposOf(history, plan), (repo) => allowlist.find(repo)?.name ?? repo);
}

/** Stands in for someone who could see these repos, such as the maker of a link. */
export function viewerOfRepos(repos: readonly string[]): Viewer {
  const visible = new Set(repos.map((repo) => repo.toLowerCase()));
  return { isRestricted: true, canSee: (repo) => repo !== null && visible.has(repo.toLowerCase()) };
}

/** Undefined where nothing can be hidden: for a repo, or a viewer who sees everything. */
export function maskChooser(
  config: Config,
  name: string,
  viewer: Viewer,
  onAsk?: (repos: readonly string[]) => void,
): MaskChooser | undefined {
  if (!viewer.isRestricted || !parseProjectName(name)) return undefined;
  return async (history, plan) => {
    onAsk?.(reposOf(history, plan));
    const visible = new Set(await visibleItemRepos(config, viewer, history, plan));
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
 * The key of a viewer's mask for a plan with these repos, if nobody need be asked for it. A mask goes by what is
 * visible, so even a list that is out of date shows them nothing more.
 */
export function cachedMaskKey(viewer: Viewer, repos: readonly string[] | undefined): string | undefined {
  if (!repos || !viewer.cachedAnswer) return undefined;
  const answers = repos.map((repo) => viewer.cachedAnswer?.(repo));
  return answers.includes(undefined) ? undefined : keyOf(repos.filter((_, index) => answers[index]));
}

/** Only a long list is hashed, as this runs on every cached hit. */
function keyOf(visible: readonly string[]): string {
  const list = `(${visible})`;
  return list.length <= 100 ? list : hash("sha256", list, "base64url");
}
