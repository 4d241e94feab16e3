import type { VNode } from "preact";
import { parseProjectName } from "../../shared/github/project-name.js";

const OF_REPOS = { plan: "milestone", source: "repository", sources: "repositories" };
const OF_PROJECTS = { plan: "plan", source: "project", sources: "projects" };
const OF_BOTH = { plan: "plan", source: "repository or project", sources: "repositories and projects" };

/** What to call these repos and projects, and their plans. A project's plan is an iteration, or the whole project. */
export function nounsFor(names: readonly string[]): typeof OF_REPOS {
  const projects = names.filter(parseProjectName).length;
  return projects === 0 ? OF_REPOS : projects === names.length ? OF_PROJECTS : OF_BOTH;
}

export const nounsOfRows = (rows: readonly { repo: string }[]): typeof OF_REPOS =>
  nounsFor(rows.map(({ repo }) => repo));

/** Browsers wrap only at a hyphen, and else cut a long name anywhere. This lets it wrap between any of its words. */
export function RepoName({ name }: { name: string }): VNode {
  const words = name.split(/(?<=[/_.])|(?<=[a-z])(?=[A-Z])/);
  return <>{words.flatMap((word, index) => (index > 0 ? [<wbr key={index} />, word] : word))}</>;
}
