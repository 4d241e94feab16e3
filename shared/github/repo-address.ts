import { NAME, OWNER } from "./repo-name.js";

export interface RepoAddress {
  readonly owner: string;
  /** Null for a user or an organisation, which is also what `owner/*` names. */
  readonly name: string | null;
  /** From a milestone's URL. */
  readonly milestone: number | null;
}

/** Reads `owner/name`, `owner`, `owner/*`, or a browser or clone URL of one. Null if it is none of them. */
export function parseRepoAddress(text: string): RepoAddress | null {
  const typed = text.trim();
  // An owner's name has no dot, so a first part with one is a host.
  const path = typed.replace(/^(?:[a-z+]+:\/\/[^/]+\/|[^/@]+@[^/:]+:|[^/]+\.[^/]+\/)/i, "").replace(/[?#].*/, "");
  const isUrl = path !== typed;
  const parts = path.split("/").filter(Boolean);
  if (isUrl && (parts[0] === "orgs" || parts[0] === "users")) parts.splice(0, parts.length, parts[1] ?? "");
  const [owner = "", written = "*", section, number = ""] = parts;
  const name = written.replace(/\.git$/i, "");
  const milestone = /^milestones?$/.test(section ?? "") && /^\d+$/.test(number) ? Number(number) : null;
  if (!OWNER.test(owner) || (name !== "*" && !NAME.test(name)) || (section && !isUrl && !milestone)) return null;
  return { owner, name: name === "*" ? null : name, milestone };
}
