import { parseProjectName, shortProjectName } from "../github/project-name.js";
import { resolveView } from "./resolve.js";
import type { View, ViewSettings } from "./view.js";

export interface Theme {
  /** Shown in the header and the tab. */
  readonly title?: string;
  /** The address of an image for the header. */
  readonly logo?: string;
  /** CSS colours by name. Each becomes the variable `--burnline-<name>`. */
  readonly colors?: Readonly<Record<string, string>>;
}

/** How a project's fields are read. What is not set is found by its type and usual names. */
export interface ProjectKeys {
  readonly iterationField?: string;
  readonly sizeField?: string;
  readonly statusField?: string;
  readonly doneStatuses?: readonly string[];
}

/** What `config.json` tells a browser. Every key is optional, as a static site's file is written by hand. */
export interface PublicConfig extends ViewSettings {
  /** Where GitHub's REST API answers: GitHub itself, or the `/github` route of a Burnline server. */
  readonly apiUrl?: string;
  /** Set by a Burnline server: where its `/api` routes are. */
  readonly serverUrl?: string;
  /** `"owner/name"`, `"owner/*"`, or a name with view keys of its own. */
  readonly repos?: readonly (string | ({ readonly name: string; readonly sizeField?: string } & ViewSettings))[];
  /** `"owner/5"`, or that name with keys of its own. */
  readonly projects?: readonly (string | ({ readonly name: string } & ProjectKeys & ViewSettings))[];
  readonly pollSeconds?: number;
  readonly commits?: boolean;
  readonly theme?: Theme;
  /** Set by a Burnline server: the GitHub account that the viewer signed in with. */
  readonly login?: string;
  /** Set by a Burnline server that makes share links. */
  readonly shareLinks?: true;
  /** A line for the page to show, such as that the demo's data is made up. */
  readonly notice?: string;
  /** Set while a recording is replayed: the instant that stands in for the clock. */
  readonly now?: string;
}

/** The view keys that a list of repos gives one repo: its own entry's, over those of `owner/*`. */
export function repoView<Keys extends object>(
  repos: readonly { readonly name: string; readonly view: Keys }[],
  repo: string,
): Partial<Keys> {
  const keysOf = (name: string): Partial<Keys> =>
    repos.find((entry) => entry.name.toLowerCase() === name.toLowerCase())?.view ?? {};
  return { ...keysOf(`${repo.split("/")[0]}/*`), ...keysOf(repo) };
}

/** A repo's or project's whole view in a browser: `overrides`, over its keys in the config, over the top-level keys. */
export function resolveRepoView(config: PublicConfig, repo: string, overrides: object): View {
  const isProject = parseProjectName(repo);
  const entries = (config[isProject ? "projects" : "repos"] ?? []).filter((entry) => typeof entry === "object");
  const repos = entries.map((entry) => ({ name: entry.name, view: entry }));
  return resolveView(config, repoView(repos, isProject ? shortProjectName(repo) : repo), overrides);
}
