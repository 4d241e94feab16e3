import { readBoolean, SettingError } from "../../shared/view/readers.js";
import { viewFromQuery } from "../../shared/view/resolve.js";
import type { View } from "../../shared/view/view.js";
import { repoView } from "../data/repo-view.js";
import type { App } from "./types.js";

/** A repo's view before the address has its say: the visitor's settings over config.json. */
export function baseView({ config, settings }: Pick<App, "config" | "settings">, repo: string): View {
  return repoView(config, repo, settings.view);
}

/** The view in force. Throws a SettingError for a bad value in the address. */
export function currentView(app: App, repo: string): View {
  const everyDayCounts = flag(app, "countOffDays") && { offDays: [], holidays: [] };
  return { ...baseView(app, repo), ...viewFromQuery(app.route().query), ...everyDayCounts };
}

/** A yes-or-no key of the address; bare, it means yes. */
export function flag(app: App, key: string): boolean {
  return readBoolean((app.route().query.get(key) ?? "false") || "true", (value, fix) => {
    throw new SettingError(key, value, fix);
  });
}

/** A key of the address that takes one of a few words; without it, the first. */
export function choice<Word extends string>(app: App, key: string, words: readonly Word[]): Word {
  const value = app.route().query.get(key) ?? words[0];
  if (!words.includes(value as Word)) throw new SettingError(key, value, `Use one of ${words.join(", ")}.`);
  return value as Word;
}

export function list(app: App, key: string): string[] {
  return app.route().query.get(key)?.split(",").filter(Boolean) ?? [];
}
