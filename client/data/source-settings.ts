// Which repos to read, and how often: the visitor's setting, or else the config's.
import type { PublicConfig } from "../../shared/view/public-config.js";
import type { Settings } from "../settings/stored.js";
import { DEFAULT_POLL_SECONDS } from "./poller.js";

const nameOf = (entry: string | { name: string }): string => (typeof entry === "string" ? entry : entry.name);

/** Projects come last, as `projects/owner/N`. */
export const configuredRepos = (
  { repos = [], projects = [] }: PublicConfig,
  settings: Pick<Settings, "repos">,
): string[] => [...(settings.repos ?? [...repos.map(nameOf), ...projects.map((entry) => `projects/${nameOf(entry)}`)])];

export const pollIntervalMs = (config: PublicConfig, settings: Settings): number =>
  (settings.pollSeconds ?? config.pollSeconds ?? DEFAULT_POLL_SECONDS) * 1000;
