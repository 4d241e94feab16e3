import { BurnlineError } from "../../shared/errors.js";
import { SettingError } from "../../shared/view/readers.js";
import { MILESTONE_KEYS, without } from "../app/route.js";
import type { App } from "../app/types.js";
import { h, type Markup } from "../dom/markup.js";
import { openSettings } from "../settings/open.js";
import { button } from "./inputs.js";

export function messageOf(error: unknown): string {
  if (error instanceof BurnlineError) return error.message;
  // Most often a file that is loaded on demand has gone with a new release.
  return `Part of this page failed (${(error as Error).message}). Reload it to try again.`;
}

export function problem(error: unknown, app?: App): Markup {
  const suspects = error instanceof SettingError ? [error.key] : MILESTONE_KEYS;
  const keys = suspects.filter((key) => app?.route().query.has(key));
  const wantsToken = app && !app.config.serverUrl && (error as BurnlineError).accessGone;
  return h(
    "section.problem",
    {},
    h("h1", {}, "This cannot be shown"),
    h("p", { role: "alert" }, messageOf(error)),
    keys[0] && button(`Remove ${keys.join(", ")} from the address`, () => app?.set(without(keys))),
    wantsToken && button("Enter a token", () => openSettings(app)),
    button("Try again", () => location.reload()),
  );
}

export const loading = (): Markup => h("section.problem", {}, h("h1.muted", {}, "Loading…"));
