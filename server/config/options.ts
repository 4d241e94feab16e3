// biome-ignore-all format: `npm run schema` writes this file from keys.ts. Do not edit it.
import type { ViewSettings } from "../../shared/view/view.js";

/** The view keys that a config may set, for all repositories or for one. */
export type ViewOptions = Pick<ViewSettings, "timeZone" | "offDays" | "holidays" | "unit" | "sizeLabel" | "sizes" | "unsized" | "pullRequests" | "doneLabels" | "dropLabels" | "kind" | "ideal">;

/** A repository with view keys of its own. */
export interface RepoOptions extends ViewOptions {
  /** `"owner/name"`, `"owner/*"`, or a repository's browser or clone URL. */
  readonly name: string;
  /** The name of an issue field to take sizes from, in place of labels. */
  readonly sizeField?: string;
}

/** A project with keys of its own. */
export interface ProjectOptions extends ViewOptions {
  /** `"owner/5"`, or the URL of a project or of one of its views. */
  readonly name: string;
  /** The name of the field that holds the iteration. Default: found by its type and usual names. */
  readonly iterationField?: string;
  /** The name of the field that holds the estimate. Default: found by its type and usual names. */
  readonly sizeField?: string;
  /** The name of the field that holds the status. Default: found by its type and usual names. */
  readonly statusField?: string;
  /** The statuses in which an item is done though still open. Default `["Done"]`. */
  readonly doneStatuses?: ReadonlyArray<string> | string;
}

/** Give one of `privateKey` and `privateKeyFile`. */
export interface AppOptions {
  /** Its App ID or client ID. */
  readonly id: number | string;
  /** The text of its PEM key. */
  readonly privateKey?: string;
  /** The path of its PEM key. In a config file, a relative path starts at that file's folder. */
  readonly privateKeyFile?: string;
}

/** A digest that is posted to a chat. */
export interface DigestOptions {
  /** `"owner/repo"` or `"projects/owner/N"`. It must be in the allowlist. */
  readonly plan: string;
  /** When to post, as five cron fields, such as `"0 9 * * 1-5"`. Days off are skipped. */
  readonly schedule: string;
  /** The address of the chat's incoming webhook, which is a secret. Default: `digestUrl`. */
  readonly url?: string;
  /** The chat service. Default: the one that the address belongs to. */
  readonly kind?: "slack" | "teams" | "discord" | "mattermost";
  /** The schedule's time zone. Default: the plan's. */
  readonly timeZone?: string;
}

/** Burnline's config keys. All are optional. */
export interface Options extends ViewOptions {
  /** The allowlist: the repositories to serve, in any letter case. Nothing else is served. */
  readonly repos?: ReadonlyArray<string | RepoOptions> | string;
  /** The GitHub Projects to serve and to keep a record of. Listing one opens none of its items' repositories. */
  readonly projects?: ReadonlyArray<string | ProjectOptions> | string;
  /** GitHub's API. For Enterprise Server, `https://HOST/api/v3`. Default `"https://api.github.com"`. */
  readonly apiUrl?: string;
  /** A token that can read the repositories' issues. It never leaves the server. */
  readonly token?: string;
  /** A token for each owner. `token` serves the owners that are not named. */
  readonly tokens?: Readonly<Record<string, string>>;
  /** A GitHub App, instead of tokens. */
  readonly app?: AppOptions;
  /** How often GitHub is polled, and how long a reply is cached. From 1 to 86400. Default `60`. */
  readonly pollSeconds?: number;
  /** Who gets in: those who sign in with GitHub, those who know a password, or `"open"` where something else controls access. */
  readonly access?: {
    /** Sign in with GitHub: each viewer sees what their own account can read. */
    readonly github?: {
      /** The GitHub App's Client ID. */
      readonly clientId?: string;
      /** A client secret of that App. */
      readonly clientSecret?: string;
    };
    /** For HTTP Basic, with any user name. It sees everything. */
    readonly password?: string;
  } | "open";
  /** Seals sign-in cookies. If unset, one is made and kept in the database. */
  readonly secret?: string;
  /** Further `Host` names to answer. */
  readonly allowedHosts?: ReadonlyArray<string> | string;
  /** Origins that may call the API from a browser and frame the page, such as `https://wiki.example.com`. */
  readonly allowedOrigins?: ReadonlyArray<string> | string;
  /** Where users reach Burnline, mount path included. If unset, it is taken from each request. */
  readonly publicUrl?: string;
  /** Whether to trust `X-Forwarded-*` headers. Default `false`. */
  readonly trustProxy?: boolean;
  /** The size of the cache. From 0.01 to 65536. Default `128`. */
  readonly cacheMegabytes?: number;
  /** How long cached or stored data may be served while GitHub fails. From 0 to 87600. Default `24`. */
  readonly maxStaleHours?: number;
  /** The secret that GitHub signs webhook deliveries with. */
  readonly webhookSecret?: string;
  /** A Redis that replicas share, such as `redis://cache:6379`. */
  readonly redisUrl?: string;
  /** Where history is kept: a SQLite file's path, a `postgres://` URL, or `"none"`. The command defaults to `.burnline/history.db`. */
  readonly database?: string;
  /** Lets viewers make links that show one chart to anyone who holds them. It needs a database. Default `false`. */
  readonly shareLinks?: boolean;
  /** Digests to post to Slack, Teams, Discord or Mattermost on a schedule. */
  readonly digests?: ReadonlyArray<DigestOptions>;
  /** The webhook's address for digests that have no `url`. */
  readonly digestUrl?: string;
  /** Lets issue bodies through `/github/`. Default `false`. */
  readonly exposeBodies?: boolean;
  /** Allows the commits endpoint and the commit activity chart. Default `false`. */
  readonly commits?: boolean;
  /** The page's title, logo and colours. */
  readonly theme?: {
    /** Shown in the header and the tab. */
    readonly title?: string;
    /** The address of an image for the header. */
    readonly logo?: string;
    /** CSS colours by name, such as `accent`. Each sets the variable `--burnline-<name>`. */
    readonly colors?: Readonly<Record<string, string>>;
  };
}
