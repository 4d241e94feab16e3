import { readSetting } from "../../shared/view/resolve.js";
import type { View } from "../../shared/view/view.js";
import { readStored } from "../storage/local-storage.js";

export const SCHEMES = ["auto", "light", "dark"] as const;
export type Scheme = (typeof SCHEMES)[number];

export const SETTINGS_VERSION = 1;
export const VIEW_SETTINGS = ["timeZone", "offDays", "holidays", "sizeLabel", "dropLabels", "kind"] as const;

/** What a visitor has changed. A missing key follows config.json. The stored form is in docs/dashboard.md. */
export interface Settings {
  /** With projects, as `projects/owner/N`. */
  readonly repos?: readonly string[];
  readonly view: Partial<Pick<View, (typeof VIEW_SETTINGS)[number]>>;
  readonly pollSeconds?: number;
  readonly theme: Scheme;
  /** Whether the token and private repos' data may be stored. */
  readonly remember: boolean;
  /** A personal token, with the only API address that it is sent to. */
  readonly token?: { readonly apiUrl: string; readonly value: string };
}

/** Keeps each stored value that is valid, and ignores the rest. */
export function readSettings(stored = readStored("settings")): Settings {
  const { repos, view, pollSeconds, theme, remember, token } = (
    stored.version === SETTINGS_VERSION ? stored : {}
  ) as Partial<Settings>;
  const usable = VIEW_SETTINGS.flatMap((key) => {
    try {
      return view?.[key] === undefined ? [] : [[key, readSetting(key, view[key])]];
    } catch {
      return [];
    }
  });
  return {
    repos: Array.isArray(repos) ? repos.filter((repo) => typeof repo === "string") : undefined,
    view: Object.fromEntries(usable),
    pollSeconds: Number(pollSeconds) >= 1 ? Number(pollSeconds) : undefined,
    theme: SCHEMES.find((scheme) => scheme === theme) ?? "auto",
    remember: remember === true,
    token: remember === true && typeof token?.value === "string" ? token : undefined,
  };
}
