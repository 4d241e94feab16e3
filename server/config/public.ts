import { shortProjectName } from "../../shared/github/project-name.js";
import type { PublicConfig } from "../../shared/view/public-config.js";
import type { View } from "../../shared/view/view.js";
import type { Config } from "./config.js";
import { KEY_ENTRIES } from "./keys.js";
import { pickViewKeys } from "./view-keys.js";

/** What a browser is told: the view keys, and the keys that are declared public. */
export function publicConfig(config: Config): PublicConfig {
  return {
    ...Object.fromEntries(KEY_ENTRIES.filter(([, key]) => key.public).map(([name]) => [name, config[name]])),
    repos: config.repos.map(({ name, view, sizeField }) => {
      const keys = { ...(sizeField && { sizeField }), ...inOrder(view) };
      return Object.keys(keys).length > 0 ? { name, ...keys } : name;
    }),
    projects: config.projects.map(({ name, settings, view }) => {
      const keys = { ...settings, ...inOrder(view) };
      return Object.keys(keys).length > 0 ? { name: shortProjectName(name), ...keys } : shortProjectName(name);
    }),
    ...inOrder(config.view),
  };
}

/** Keys and sizes in a fixed order, so that configs that mean the same are written the same. */
function inOrder(view: Partial<View>): Partial<View> {
  return pickViewKeys(view.sizes ? { ...view, sizes: Object.fromEntries(Object.entries(view.sizes).sort()) } : view);
}
