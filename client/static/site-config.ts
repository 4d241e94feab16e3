import { BurnlineError } from "../../shared/errors.js";
import { parseRepoAddress } from "../../shared/github/repo-address.js";
import type { RepoTracker, TrackerOptions } from "../../shared/load/tracker.js";
import type { PublicConfig } from "../../shared/view/public-config.js";
import { readBoolean, SettingError } from "../../shared/view/readers.js";
import { resolveView } from "../../shared/view/resolve.js";

export interface SiteConfig extends PublicConfig {
  /** Set where a repo has a `sizeField`, whose reader loads on demand. */
  readonly createTracker?: (options: TrackerOptions) => RepoTracker;
}

type Keys = Record<string, unknown>;

function reject(key: string, value: unknown, fix: string): never {
  throw new SettingError(key, value, fix);
}

/** `owner/name` or `owner/*`, from either of those, an owner's name or a pasted URL. */
export function readRepoName(value: unknown): string {
  const address = typeof value === "string" && parseRepoAddress(value);
  if (!address) reject("repos", value, "Write owner/name or owner/*, or paste a GitHub URL.");
  return `${address.owner}/${address.name ?? "*"}`;
}

function readEntries(list: unknown, readName: (value: unknown) => string): NonNullable<PublicConfig["repos"]> {
  const entries: unknown[] =
    typeof list === "string" ? list.split(",").filter((name) => name.trim()) : [list ?? []].flat();
  return entries.map((entry) =>
    typeof entry === "object"
      ? { ...withViewKeys(entry as Keys), name: readName((entry as Keys | null)?.name) }
      : readName(entry),
  );
}

export function readPollSeconds(value: unknown): number {
  return Number(value) >= 1 ? Number(value) : reject("pollSeconds", value, "Give a number of seconds, 1 or more.");
}

/** A static site's config.json, which may be written by hand and may have burnchart's keys. */
export async function readSiteConfig(text: string): Promise<SiteConfig> {
  let keys: Keys;
  try {
    keys = JSON.parse(text);
  } catch {
    keys = (await import("./loose-json.js")).parseLooseJson(text);
  }
  // `burnline build` writes an empty list where there are no projects.
  const addresses = `${keys?.projects ?? ""}` && (await import("./addresses.js"));
  const sized = /sizeField/.test(text) ? await import("./size-field.js") : null;
  try {
    const config = normalise(withViewKeys(keys));
    return {
      ...config,
      ...sized?.trackersFor(config),
      projects: addresses ? readEntries(keys.projects, addresses.readProjectName) : [],
    };
  } catch (error) {
    throw new BurnlineError("bad_config", `In config.json, ${(error as Error).message}`, { status: 500 });
  }
}

const withoutBlanks = (keys: Keys): Keys =>
  Object.fromEntries(Object.entries(keys).filter(([, value]) => (value ?? "") !== ""));

/** Drops blank values, gives burnchart's view keys their present names, and checks the view keys. */
function withViewKeys(written: Keys): Keys {
  const keys = withoutBlanks(written ?? {});
  const renamed = withoutBlanks({ sizeLabel: keys.size_label, offDays: keys.off_days, ...keys });
  resolveView(renamed);
  return renamed;
}

function normalise(keys: Keys): PublicConfig {
  const { host = "api.github.com", protocol = "https", pollSeconds = 60, commits = false } = keys;
  const written = `${keys.apiUrl ?? (`${host}`.includes("://") ? host : `${protocol}://${host}`)}`.trim();
  // The address is not quoted, as it could hold a password.
  if (!/^(https?:\/\/[^\s@]+|\.*\/\S*)$/i.test(written)) throw new Error("apiUrl must begin with https:// or ./.");
  return {
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
    ...keys,
    apiUrl: new URL(written, location.href).href.replace(/\/+$/, ""),
    pollSeconds: readPollSeconds(pollSeconds),
    commits: readBoolean(commits, (value, fix) => reject("commits", value, fix)),
    repos: readEntries(keys.repos, readRepoName),
    ...(!!keys.token && {
      notice: "This site's config.json holds a token, which every visitor can read. It is not used: revoke it.",
    }),
  };
}
