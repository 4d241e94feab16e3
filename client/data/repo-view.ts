import type { PublicConfig } from "../../shared/view/public-config.js";
import { resolveView } from "../../shared/view/resolve.js";
import type { View } from "../../shared/view/view.js";

/** A repo's view: `overrides`, over its own entry in the config, over its owner's, over the config's keys. */
export function repoView(config: PublicConfig, repo: string, overrides: object): View {
  const entries = [repo.replace(/\/.*/, "/*"), repo].map((name) =>
    config.repos?.find((entry) => typeof entry === "object" && entry.name.toLowerCase() === name.toLowerCase()),
  );
  return resolveView(config, ...(entries as (object | undefined)[]), overrides);
}
