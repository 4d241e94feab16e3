import { parseProjectName } from "../../shared/github/project-name.js";
import type { Warning } from "../../shared/snapshot/types.js";
import type { Clock } from "../base/clock.js";
import { type Config, projectSettingsFor } from "../config/config.js";
import { databaseAddress } from "../config/database.js";
import type { GitHubClient } from "../github/client.js";
import { milestoneSource } from "./milestones.js";
import { projectSource } from "./projects.js";
import type { Source } from "./source.js";

/** The source that reads `owner/name` or `projects/owner/N`. */
export type SourceOf = (name: string) => Source;

export const NO_DATABASE: Warning = {
  code: "no_database",
  message:
    "There is no database, so the record of a project ends with the server's process. GitHub cannot give removals, carry-over or re-estimates back. Set database to keep them.",
};

/** `warning` is added to every Snapshot of a project. */
export function createSources(
  config: Config,
  client: GitHubClient,
  clock: Clock,
  warning?: Warning,
  earlierRecord?: () => Promise<unknown>,
): SourceOf {
  const milestones = milestoneSource(client, config, clock);
  const options = { hasDatabase: databaseAddress(config.database) !== null, warning, earlierRecord };
  const projects = projectSource(client, config.apiUrl, clock, (name) => projectSettingsFor(config, name), options);
  return (name) => (parseProjectName(name) ? projects : milestones);
}
