// Readers of typed and pasted addresses that a chart's first view can do without.
import { BurnlineError } from "../../shared/errors.js";
import { parseProjectAddress } from "../../shared/github/project-address.js";
import { spellProjectName } from "../../shared/github/project-name.js";
import { parseRepoAddress } from "../../shared/github/repo-address.js";
import { SettingError } from "../../shared/view/readers.js";

/** `owner/5`, from that or a pasted URL. */
export function readProjectName(value: unknown): string {
  const address = typeof value === "string" && parseProjectAddress(value, { isProject: true });
  if (!address) throw new SettingError("projects", value, "Write owner/5, or paste a project's URL.");
  return `${address.owner}/${address.number}`;
}

/** The page's own path for what a visitor typed. */
export function pathOfTyped(typed: string): string {
  const project = parseProjectAddress(typed);
  if (project) return `/${spellProjectName(project)}/current`;
  const repo = parseRepoAddress(typed);
  if (repo) return `/${[repo.owner, repo.name, repo.milestone].filter(Boolean).join("/")}`;
  const message = `"${typed}" is not a GitHub address. Type owner/repo, or paste its URL.`;
  throw new BurnlineError("bad_address", message, { status: 400 });
}
