import { createTracker } from "../../shared/load/sizes/tracker.js";
import { type PublicConfig, repoView } from "../../shared/view/public-config.js";
import { SettingError } from "../../shared/view/readers.js";
import type { SiteConfig } from "./site-config.js";

/** Has the repos that name a `sizeField` read with it. */
export function trackersFor(config: PublicConfig): Pick<SiteConfig, "createTracker"> {
  const entries = (config.repos ?? []).filter((entry) => typeof entry === "object");
  for (const { sizeField = "" } of entries) {
    if (typeof sizeField !== "string") throw new SettingError("sizeField", sizeField, "Give an issue field's name.");
  }
  const repos = entries.map((entry) => ({ name: entry.name, view: entry }));
  return {
    createTracker: (options) => createTracker({ ...options, sizeField: repoView(repos, options.repo).sizeField }),
  };
}
