import { BurnlineError } from "../../shared/errors.js";
import { parseProjectName } from "../../shared/github/project-name.js";
import { isRepoName } from "../../shared/github/repo-name.js";
import { parseMilestoneSelector } from "../../shared/load/milestones.js";
import type { Target, Targets } from "../data/source.js";
import { readList } from "../routing/params.js";
import type { Route } from "../routing/route.js";

/** What fills the page under its header. */
export type Screen =
  | { readonly kind: "loading" }
  | { readonly kind: "front-page" }
  | { readonly kind: "overview"; readonly owner?: string }
  /** `fallback` takes its place if the milestone fails to load. */
  | { readonly kind: "milestone"; readonly targets: Targets; readonly fallback?: Screen }
  | { readonly kind: "error"; readonly error: unknown };

/** Two addresses with the same key show the same data, so going from one to the other loads nothing. */
export const screenKey = ({ parts, query }: Route): string => `${parts} ${query.get("with")}`;

/** The screen that an address asks for, given the repos on offer. */
export function matchScreen({ parts, query }: Route, repos: readonly string[], isStaticSite: boolean): Screen {
  const [firstRepo, secondRepo] = repos;
  if (isStaticSite && !firstRepo && !parts?.[0]) return { kind: "front-page" };
  if (parts?.[1]) {
    try {
      const [path, ...others] = new Set([parts.join("/"), ...readList(query, "with")]);
      const read = (each: string): Target => readTarget(each, repos);
      return { kind: "milestone", targets: [read(path as string), ...others.map(read)] };
    } catch (error) {
      return { kind: "error", error };
    }
  }
  // An address with no `#` opens on a chart. If the first repo has none, the overview says why.
  if (!parts && firstRepo && (isRepoName(firstRepo) || parseProjectName(firstRepo))) {
    const fallback = secondRepo ? ({ kind: "overview" } as const) : undefined;
    return { kind: "milestone", targets: [{ repo: firstRepo, milestone: "current" }], fallback };
  }
  return { kind: "overview", owner: parts?.[0] };
}

function readTarget(path: string, repos: readonly string[]): Target {
  const [owner, name, milestone = "current", extra, ...rest] = path.split("/");
  const repo = `${owner}/${name ?? ""}`;
  const project = `${repo}/${milestone}`;
  const offers = (one: string): boolean => repos.some((each) => each.toLowerCase() === one.toLowerCase());
  // `projects/app/3` can also be a milestone of a repo whose owner is called projects.
  const isProject = extra || offers(project) || !(offers(repo) || offers("projects/*"));
  if (isProject && parseProjectName(project) && /^[\w-]*$/.test(extra ?? "") && !rest[0]) {
    return { repo: project, milestone: extra ?? "current" };
  }
  if (extra || !isRepoName(repo)) {
    const message = `"${path}" is not the address of a milestone. Write #/owner/repo/number, or #/projects/owner/number.`;
    throw new BurnlineError("bad_address", message, { status: 400 });
  }
  return { repo, milestone: parseMilestoneSelector(milestone) };
}
