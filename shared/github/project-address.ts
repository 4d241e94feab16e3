import { type ProjectName, parseProjectName } from "./project-name.js";

export interface ProjectAddress extends ProjectName {
  /** Of a pasted URL, in lower case. */
  readonly host: string | null;
}

/** What follows the number in a URL is a view, such as `/views/2`, or another of the project's pages. */
const PAGE =
  /^(?:(?:https?:\/\/)?(?:[^/@]*@)?([^/:]+)(?::\d+)?\/)?(?:orgs|users)\/([^/]+)\/projects\/(\d+)(?:[/?#]|$)/i;
const NAME = /^(projects\/)?([^/]+)\/(\d+)\/?$/i;

/**
 * Reads `projects/owner/N`, or the URL of an organisation's or a user's project. Null if it is neither.
 * `owner/N` can also be a repo's name, so it is read only with `isProject`, where nothing else can be meant.
 */
export function parseProjectAddress(text: string, { isProject = false } = {}): ProjectAddress | null {
  const typed = text.trim();
  const page = PAGE.exec(typed);
  const [, first, owner, number] = page ?? NAME.exec(typed) ?? [];
  const name = (page || first || isProject) && parseProjectName(`projects/${owner}/${number}`);
  return name ? { ...name, host: (page && first?.toLowerCase()) || null } : null;
}
