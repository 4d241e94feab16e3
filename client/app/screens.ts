import { BurnlineError } from "../../shared/errors.js";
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
      return { kind: "milestone", targets: [readTarget(path as string), ...others.map(readTarget)] };
    } catch (error) {
      return { kind: "error", error };
    }
  }
  // An address with no `#` opens on a chart. If the first repo has none, the overview says why.
  if (!parts && firstRepo && isRepoName(firstRepo)) {
    const fallback = secondRepo ? ({ kind: "overview" } as const) : undefined;
    return { kind: "milestone", targets: [readTarget(firstRepo)], fallback };
  }
  return { kind: "overview", owner: parts?.[0] };
}

function readTarget(path: string): Target {
  const [owner, name, milestone = "current", extra] = path.split("/");
  const repo = `${owner}/${name ?? ""}`;
  if (extra || !isRepoName(repo)) {
    const message = `"${path}" is not the address of a milestone. Write #/owner/repo/number.`;
    throw new BurnlineError("bad_address", message, { status: 400 });
  }
  return { repo, milestone: parseMilestoneSelector(milestone) };
}
