import type { Theme } from "../../shared/view/public-config.js";
import type { ViewSettings } from "../../shared/view/view.js";

/** The view keys that a config may set, for all repos or for one. */
export type ViewOptions = Omit<ViewSettings, "start" | "due" | "asOf" | "assignee" | "label">;

/** A repo with view keys of its own. */
export interface RepoOptions extends ViewOptions {
  /** `"owner/name"`, `"owner/*"`, or a repo's browser or clone URL. */
  readonly name: string;
}

/** A GitHub App. Give one of `privateKey` and `privateKeyFile`. */
export interface AppOptions {
  /** Its App ID or client ID. */
  readonly id: number | string;
  /** The text of its PEM key. */
  readonly privateKey?: string;
  /** The path of its PEM key. */
  readonly privateKeyFile?: string;
}

/** Burnline's config keys. All are optional. */
export interface Options extends ViewOptions {
  /** The allowlist: nothing else is served. `"owner/name"`, `"owner/*"` or a repo's URL, in any letter case. */
  readonly repos?: readonly (string | RepoOptions)[] | string;
  /** Default `"https://api.github.com"`. For GitHub Enterprise Server, `"https://HOST/api/v3"`. */
  readonly apiUrl?: string;
  /** A token that can read the repos' issues. It never leaves the server. */
  readonly token?: string;
  /** A token for each owner. `token` serves the owners that are not named. */
  readonly tokens?: Readonly<Record<string, string>>;
  /** A GitHub App, instead of tokens. */
  readonly app?: AppOptions;
  /** How often GitHub is polled, and how long a reply is cached. At least 1. Default 60. */
  readonly pollSeconds?: number;
  /** A password for HTTP Basic with any user name, or `"open"` where something else guards the door. */
  readonly access?: { readonly password: string } | "open";
  /** Further `Host` names to answer. */
  readonly allowedHosts?: readonly string[] | string;
  /** Origins that may call the API from a browser and frame the page, such as `"https://wiki.example.com"`. */
  readonly allowedOrigins?: readonly string[] | string;
  /** Where users reach Burnline, mount path included. Default: each request's `Host` and the mount path. */
  readonly publicUrl?: string;
  /** Whether to believe forwarded headers. Default `false`. */
  readonly trustProxy?: boolean;
  /** The size of the cache. Default 128. */
  readonly cacheMegabytes?: number;
  /** How long a copy may be served while GitHub fails. Default 24. */
  readonly maxStaleHours?: number;
  /** A Redis that replicas share, such as `"redis://cache:6379"`. */
  readonly redisUrl?: string;
  /** The secret that GitHub signs webhook deliveries with. */
  readonly webhookSecret?: string;
  /** Lets issue bodies through `/github/`. Default `false`. */
  readonly exposeBodies?: boolean;
  /** Allows the commits endpoint and the commit activity chart. Default `false`. */
  readonly commits?: boolean;
  /** The page's title, logo and colours. */
  readonly theme?: Theme;
}
