import { BurnlineError } from "../../shared/errors.js";
import { parseProjectName } from "../../shared/github/project-name.js";
import type { Clock } from "../base/clock.js";
import type { Config } from "../config/config.js";
import type { GitHubClient } from "../github/client.js";
import { milestoneSource } from "./milestones.js";
import type { Source } from "./source.js";

/** The source that reads `owner/name` or `projects/owner/N`. */
export type SourceOf = (name: string) => Source;

export function createSources(config: Config, client: GitHubClient, clock: Clock): SourceOf {
  const milestones = milestoneSource(client, config, clock);
  return (name) => {
    if (!parseProjectName(name)) return milestones;
    throw new BurnlineError("not_found", "This version cannot read projects.", { status: 404 });
  };
}
