import { createHash } from "node:crypto";
import { parseProjectName } from "../../shared/github/project-name.js";
import { type Config, findProject, sizeFieldFor, viewFor } from "../config/config.js";
import type { Settings } from "./entry.js";

/** Returns a function that gives a repo's or a project's settings. Repos that are counted alike share one object. */
export function settingsReader(config: Config): (name: string) => Settings {
  const known = new Map<string, Settings>();
  return (name) => {
    const view = viewFor(config, name);
    const sourceKeys = parseProjectName(name)
      ? findProject(config, name)?.settings
      : { sizeField: sizeFieldFor(config, name) };
    const hash = createHash("sha256")
      .update(JSON.stringify([view, sourceKeys]))
      .digest("base64url")
      .slice(0, 16);
    const settings = known.get(hash) ?? { view, hasSizeField: sourceKeys?.sizeField !== undefined, hash };
    known.set(hash, settings);
    return settings;
  };
}
