// Which repos to read, and how often: the visitor's setting, or else the config's.
import type { PublicConfig } from "../../shared/view/public-config.js";
import type { Settings } from "../settings/stored.js";
import { DEFAULT_POLL_SECONDS } from "./poller.js";

export const configuredRepos = (config: PublicConfig, settings: Pick<Settings, "repos">): string[] =>
  (settings.repos ?? config.repos ?? []).map((repo) => (typeof repo === "string" ? repo : repo.name));

export const pollIntervalMs = (config: PublicConfig, settings: Settings): number =>
  (settings.pollSeconds ?? config.pollSeconds ?? DEFAULT_POLL_SECONDS) * 1000;
