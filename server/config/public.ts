import type { PublicConfig } from "../../shared/view/public-config.js";
import type { View } from "../../shared/view/view.js";
import type { Config } from "./config.js";
import type { ViewOptions } from "./options.js";
import { CONFIG_VIEW_KEYS } from "./view-keys.js";

/** Keys are listed, not left out, so that a new secret cannot reach a browser by being forgotten here. */
export function publicConfig({ apiUrl, repos, pollSeconds, commits, theme, view }: Config): PublicConfig {
  return {
    apiUrl,
    repos: repos.map(({ name, view }) => (Object.keys(view).length > 0 ? { name, ...viewKeys(view) } : name)),
    pollSeconds,
    commits,
    theme,
    ...viewKeys(view),
  };
}

function viewKeys(view: Partial<View>): ViewOptions {
  const sorted = { ...view, sizes: view.sizes && Object.fromEntries(Object.entries(view.sizes).sort()) };
  return Object.fromEntries(CONFIG_VIEW_KEYS.filter((key) => key in view).map((key) => [key, sorted[key]]));
}
