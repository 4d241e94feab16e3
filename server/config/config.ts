import type { Theme } from "../../shared/view/public-config.js";
import type { View } from "../../shared/view/view.js";
import { mergeLayers } from "./layers.js";
import { repoView } from "./repos.js";

export { ConfigError } from "./faults.js";

export interface RepoConfig {
  /** `owner/name` or `owner/*`, in the letter case it was typed in. Compare it case-blind. */
  readonly name: string;
  readonly view: Partial<View>;
}

/** The config, checked, complete and in one spelling. URLs have no trailing slash. */
export interface Config {
  readonly repos: readonly RepoConfig[];
  readonly view: View;
  /** False when `view.timeZone` is only the default, which a static site leaves to each viewer. */
  readonly hasTimeZone: boolean;
  readonly apiUrl: string;
  readonly token: string | null;
  /** By lower-case owner. It has no prototype, so any name is safe to look up. */
  readonly tokens: Readonly<Record<string, string>>;
  readonly app: { readonly id: string; readonly privateKey: string } | null;
  readonly pollSeconds: number;
  readonly access: { readonly password: string } | "open" | null;
  /** Lower-case names without a port; an IPv6 address keeps its brackets. */
  readonly allowedHosts: readonly string[];
  /** As a browser sends them in `Origin`. */
  readonly allowedOrigins: readonly string[];
  readonly publicUrl: string | null;
  readonly trustProxy: boolean;
  readonly cacheMegabytes: number;
  readonly maxStaleHours: number;
  readonly redisUrl: string | null;
  readonly webhookSecret: string | null;
  readonly exposeBodies: boolean;
  readonly commits: boolean;
  readonly theme: Theme;
}

/** Reads config keys as people write them. Throws a ConfigError that lists every fault. */
export function parseConfig(input: unknown = {}): Config {
  return mergeLayers([{ keys: input }]);
}

export function hasCredentials({ token, tokens, app }: Config): boolean {
  return token !== null || app !== null || Object.keys(tokens).length > 0;
}

/** Every text that no log or message may hold. */
export function secretsOf({ token, tokens, app, access, webhookSecret, redisUrl }: Config): string[] {
  const redisAddress = redisUrl ? new URL(redisUrl) : null;
  const redisPassword = redisAddress?.password ?? "";
  const password = access && access !== "open" ? access.password : null;
  const redis = [redisPassword, decodeURIComponent(redisPassword), redisAddress?.searchParams.get("password")];
  const secrets = [token, ...Object.values(tokens), app?.privateKey, password, webhookSecret, ...redis];
  return [...new Set(secrets.filter((secret): secret is string => Boolean(secret)))];
}

/** The view of one repo: its own keys over the top level's. */
export function viewFor({ repos, view }: Config, repo: string): View {
  return { ...view, ...repoView(repos, repo) };
}
