import type * as z from "zod";
import { access, secret } from "./access.js";
import { app, tokens } from "./credentials.js";
import { database } from "./database.js";
import { digests, webhookUrl } from "./digests.js";
import { setOf } from "./field.js";
import { projects } from "./projects.js";
import { repos } from "./repos.js";
import type { Secrecy } from "./secrets.js";
import { theme } from "./theme.js";
import {
  apiUrl,
  exactText,
  flag,
  GITHUB_API,
  hostName,
  numberBetween,
  origin,
  publicUrl,
  redisUrl,
  token,
} from "./values.js";

/** All that is said about a config key. After a change, `npm run schema` writes options.ts and config.schema.json. */
export interface Key<Value = unknown, Default = unknown> {
  /** Checks what was typed, and gives it in one spelling. */
  readonly schema: z.ZodType<Value>;
  readonly default: Default;
  /** Editors show it, in config files and in TypeScript. */
  readonly description: string;
  /** The environment variables that set it. Those of a secret key also have a `NAME_FILE` form. */
  readonly env?: Readonly<Record<string, KeyVariable>>;
  /** What of it is hidden in logs, in errors and by `burnline check`. */
  readonly secret?: Secrecy;
  /** It is sent to browsers, in `config.json`. */
  readonly public?: true;
}

export interface KeyVariable {
  /** Its line in `burnline --help`. */
  readonly about: string;
  /** The field of the key that it sets, with dots between levels. Default: the whole key. */
  readonly field?: string;
  /** Any text is a good value, so quotes around it are part of it. */
  readonly keepsQuotes?: true;
}

/** Has TypeScript check the default against the schema. */
const key = <Value, Default extends NoInfer<Value> | null>(declaration: Key<Value, Default>): Key<Value, Default> =>
  declaration;

/** Every config key, apart from those in view-keys.ts. */
export const KEYS = {
  repos: key({
    schema: repos,
    default: [],
    description: "The allowlist: the repositories to serve, in any letter case. Nothing else is served.",
    env: { BURNLINE_REPOS: { about: "The repositories, separated by commas" } },
    public: true,
  }),
  projects: key({
    schema: projects,
    default: [],
    description:
      "The GitHub Projects to serve and to keep a record of. Listing one opens none of its items' repositories.",
    env: { BURNLINE_PROJECTS: { about: "The projects, as owner/5, separated by commas" } },
    public: true,
  }),
  apiUrl: key({
    schema: apiUrl,
    default: GITHUB_API,
    description: "GitHub's API. For Enterprise Server, `https://HOST/api/v3`.",
    env: { GITHUB_API_URL: { about: "GitHub's API, for Enterprise" } },
    public: true,
  }),
  token: key({
    schema: token,
    default: null,
    description: "A token that can read the repositories' issues. It never leaves the server.",
    env: { GITHUB_TOKEN: { about: "A token that can read the repositories' issues" } },
    secret: "all",
  }),
  tokens: key({
    schema: tokens,
    default: Object.create(null) as Record<string, never>,
    description: "A token for each owner. `token` serves the owners that are not named.",
    secret: "all",
  }),
  app: key({
    schema: app,
    default: null,
    description: "A GitHub App, instead of tokens.",
    secret: { fields: ["privateKey"] },
  }),
  pollSeconds: key({
    schema: numberBetween(1, 86_400),
    default: 60,
    description: "How often GitHub is polled, and how long a reply is cached.",
    public: true,
  }),
  access: key({
    schema: access,
    default: null,
    description:
      'Who gets in: those who sign in with GitHub, those who know a password, or `"open"` where something else controls access.',
    env: {
      BURNLINE_PASSWORD: { about: "The password that viewers must give", field: "password", keepsQuotes: true },
      BURNLINE_CLIENT_ID: { about: "For sign-in: the GitHub App's Client ID", field: "github.clientId" },
      BURNLINE_CLIENT_SECRET: { about: "For sign-in: its client secret", field: "github.clientSecret" },
    },
    secret: { fields: ["password", "clientSecret"] },
  }),
  secret: key({
    schema: secret,
    default: null,
    description: "Seals sign-in cookies. If unset, one is made and kept in the database.",
    env: { BURNLINE_SECRET: { about: "Seals sign-in cookies", keepsQuotes: true } },
    secret: "all",
  }),
  allowedHosts: key({
    schema: setOf(hostName),
    default: [],
    description: "Further `Host` names to answer.",
  }),
  allowedOrigins: key({
    schema: setOf(origin),
    default: [],
    description: "Origins that may call the API from a browser and frame the page, such as `https://wiki.example.com`.",
  }),
  publicUrl: key({
    schema: publicUrl,
    default: null,
    description: "Where users reach Burnline, mount path included. If unset, it is taken from each request.",
  }),
  trustProxy: key({
    schema: flag,
    default: false,
    description: "Whether to trust `X-Forwarded-*` headers.",
  }),
  cacheMegabytes: key({
    schema: numberBetween(0.01, 65_536),
    default: 128,
    description: "The size of the cache.",
  }),
  maxStaleHours: key({
    schema: numberBetween(0, 87_600),
    default: 24,
    description: "How long cached or stored data may be served while GitHub fails.",
  }),
  webhookSecret: key({
    schema: exactText,
    default: null,
    description: "The secret that GitHub signs webhook deliveries with.",
    env: { BURNLINE_WEBHOOK_SECRET: { about: "The secret of GitHub's webhook", keepsQuotes: true } },
    secret: "all",
  }),
  redisUrl: key({
    schema: redisUrl,
    default: null,
    description: "A Redis that replicas share, such as `redis://cache:6379`.",
    env: { REDIS_URL: { about: "A Redis that replicas share" } },
    secret: "url",
  }),
  database: key({
    schema: database,
    default: null,
    description:
      'Where history is kept: a SQLite file\'s path, a `postgres://` URL, or `"none"`. The command defaults to `.burnline/history.db`.',
    env: { BURNLINE_DATABASE: { about: "A SQLite file, a postgres:// URL, or none" } },
    secret: "url",
  }),
  shareLinks: key({
    schema: flag,
    default: false,
    description: "Lets viewers make links that show one chart to anyone who holds them. It needs a database.",
  }),
  digests: key({
    schema: digests,
    default: [],
    description: "Digests to post to Slack, Teams, Discord or Mattermost on a schedule.",
    secret: { fields: ["url"] },
  }),
  digestUrl: key({
    schema: webhookUrl,
    default: null,
    description: "The webhook's address for digests that have no `url`.",
    env: { BURNLINE_DIGEST_URL: { about: "The chat's webhook, for digests without a url" } },
    secret: "all",
  }),
  exposeBodies: key({
    schema: flag,
    default: false,
    description: "Lets issue bodies through `/github/`.",
  }),
  commits: key({
    schema: flag,
    default: false,
    description: "Allows the commits endpoint and the commit activity chart.",
    public: true,
  }),
  theme: key({
    schema: theme,
    default: {},
    description: "The page's title, logo and colours.",
    public: true,
  }),
};

export type KeyName = keyof typeof KEYS;

/** Each key's checked value, or its default. */
export type KeyValues = {
  readonly [Name in KeyName]: z.output<(typeof KEYS)[Name]["schema"]> | Extract<(typeof KEYS)[Name]["default"], null>;
};

export const KEY_ENTRIES = Object.entries(KEYS) as readonly [KeyName, Key][];
