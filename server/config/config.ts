import { parseProjectName } from "../../shared/github/project-name.js";
import type { ProjectSettings } from "../../shared/project/settings.js";
import { repoView } from "../../shared/view/public-config.js";
import type { View } from "../../shared/view/view.js";
import { KEY_ENTRIES } from "./keys.js";
import { type Config, mergeLayers } from "./layers.js";
import type { ProjectConfig } from "./projects.js";
import { secretsIn } from "./secrets.js";

export { ConfigError } from "./faults.js";
export type { Config };

/** Reads config keys as people write them. Throws a ConfigError that lists every fault. */
export function parseConfig(input: unknown = {}): Config {
  return mergeLayers([{ keys: input }]);
}

export function hasCredentials({ token, tokens, app }: Config): boolean {
  return token !== null || app !== null || Object.keys(tokens).length > 0;
}

/** Every text that no log or message may hold. */
export function secretsOf(config: Config): string[] {
  return [...new Set(KEY_ENTRIES.flatMap(([name, { secret }]) => (secret ? secretsIn(config[name], secret) : [])))];
}

/** The view of one repo or project: its own keys over the top level's. */
export function viewFor(config: Config, name: string): View {
  return {
    ...config.view,
    ...(parseProjectName(name) ? findProject(config, name)?.view : repoView(config.repos, name)),
  };
}

/** The issue field that a repo's sizes come from: its own entry's, or that of `owner/*`. */
export function sizeFieldFor({ repos }: Pick<Config, "repos">, repo: string): string | undefined {
  const entries = repos.map(({ name, sizeField }) => ({ name, view: sizeField ? { sizeField } : {} }));
  return repoView(entries, repo).sizeField;
}

/** How a project is read: its own keys, and the view keys that say what size a label gives and what day it is. */
export function projectSettingsFor(config: Config, name: string): ProjectSettings {
  const { sizeLabel, sizes, timeZone } = viewFor(config, name);
  return { ...findProject(config, name)?.settings, sizeLabel, sizes, timeZone };
}

export function findProject({ projects }: Pick<Config, "projects">, name: string): ProjectConfig | undefined {
  return projects.find((project) => project.name.toLowerCase() === name.toLowerCase());
}
