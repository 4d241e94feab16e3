import { resolveRepoView } from "../../shared/view/public-config.js";
import { viewFromQuery } from "../../shared/view/resolve.js";
import type { View } from "../../shared/view/view.js";
import { readFlag } from "../routing/params.js";
import type { AppState } from "./app-context.js";

/** A repo's view without the address's keys: the visitor's settings over config.json. */
export function baseView({ config, settings }: AppState, repo: string): View {
  return resolveRepoView(config, repo, settings.view);
}

/** The view keys that the address sets, which win over the base view. Throws a SettingError for a bad value. */
export function viewOverrides(query: URLSearchParams): Partial<View> {
  const everyDayCounts = readFlag(query, "countOffDays") && { offDays: [], holidays: [] };
  return { ...viewFromQuery(query), ...everyDayCounts };
}
