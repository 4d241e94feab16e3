import { DEFAULT_VIEW } from "../../shared/view/view.js";
import { translateOldKeys } from "./burnchart.js";
import type { Config } from "./config.js";
import { ConfigError, HIDDEN } from "./faults.js";
import { isBlank, isObject } from "./field.js";
import { type RepoEntry, reposField, repoView } from "./repos.js";
import { type ConfigKeys, configSchema, DEFAULTS } from "./schema.js";
import { CONFIG_VIEW_KEYS } from "./view-keys.js";

/** Config keys from one source. */
export interface Layer {
  /** A file's path or a variable's name, to go in front of its faults. */
  readonly source?: string;
  readonly keys: unknown;
  /** What was found wrong while reading the source. */
  readonly faults?: readonly string[];
}

/** Checks the layers and lays them over the defaults, key by key; later ones win. Throws with all faults at once. */
export function mergeLayers(layers: readonly Layer[]): Config {
  const faults: string[] = [];
  const sources = new Map<string, string | undefined>();
  let merged: ConfigKeys = {};

  for (const layer of layers.toReversed()) {
    const read = readLayer(layer, sources);
    merged = { ...read.keys, ...merged, repos: withViews(merged.repos, read.keys.repos) };
    faults.unshift(...read.faults.map((fault) => (layer.source ? `${layer.source}: ${fault}` : fault)));
  }
  faults.push(...conflicts(merged, sources));
  if (faults.length === 0) return complete(merged);

  const secrets = layers.flatMap(({ keys }) => secretTexts(keys, false));
  const hide = (fault: string, secret: string): string =>
    fault.includes(`"${secret}"`) ? fault.replaceAll(secret, HIDDEN) : fault;
  throw new ConfigError(faults.map((fault) => secrets.reduce(hide, fault)));
}

/** The stronger list says which repos there are. Naming one on the command line does not cost it its keys in the file. */
function withViews(strong: RepoEntry[] | undefined, weak: RepoEntry[] | undefined): RepoEntry[] | undefined {
  return strong?.map((repo) => ({ ...repo, view: { ...repoView(weak ?? [], repo.name), ...repo.view } })) ?? weak;
}

/** Reads the keys that no stronger layer has set, and notes them in `sources`. */
function readLayer(layer: Layer, sources: Map<string, string | undefined>): { keys: ConfigKeys; faults: string[] } {
  if (!isObject(layer.keys)) {
    return { keys: {}, faults: ['The config must be one object in braces, such as { "repos": ["owner/name"] }.'] };
  }
  const { keys, typedAs, faults } = translateOldKeys(layer.keys);
  const entries = Object.entries(keys).filter(([key]) => key === "repos" || !sources.has(key));
  for (const [key, value] of entries) {
    const isEmpty = isBlank(value) || (isObject(value) && key === "tokens" && Object.keys(value).length === 0);
    if (!isEmpty) sources.set(key, layer.source);
  }
  const result = configSchema.safeParse(Object.fromEntries(entries));
  for (const { path, message } of result.error?.issues ?? []) {
    const [key = "", ...rest] = path.map((part) => (typeof part === "number" ? `[${part}]` : String(part)));
    const name = [Object.hasOwn(typedAs, key) ? typedAs[key] : key, ...rest].join(".").replaceAll(".[", "[");
    faults.push(`${name} ${message}`);
  }
  // The repos are kept beside other faults, as they are yet to be checked against apiUrl.
  return {
    keys: result.data ?? { repos: reposField.safeParse(keys.repos).data },
    faults: [...(layer.faults ?? []), ...faults],
  };
}

function conflicts({ repos = [], apiUrl }: ConfigKeys, sources: Map<string, string | undefined>): string[] {
  const named = (key: string): string => (sources.get(key) ? `${key} (from ${sources.get(key)})` : key);
  const credentials = ["token", "tokens"]
    .filter((key) => sources.has(key) && sources.has("app"))
    .map((key) => `${named(key)} and ${named("app")} are both set, so it is unclear which to use. Remove one.`);
  const isGitHubCom = !sources.has("apiUrl") || apiUrl === DEFAULTS.apiUrl;
  const strangers = repos
    .filter(({ host }) => isGitHubCom && host && !/(^|\.)github\.com$/.test(host))
    .map(({ name, host }) => {
      const api = host?.endsWith(".ghe.com") ? `https://api.${host}` : `https://${host}/api/v3`;
      return `repos has ${name} on ${host}, but apiUrl is github.com's. For GitHub Enterprise, set apiUrl to ${api}.`;
    });
  return [...credentials, ...strangers];
}

/** All texts under keys that sound secret, in case one was also pasted where it would be quoted. */
function secretTexts(value: unknown, isSecret: boolean, depth = 0): string[] {
  if (typeof value === "string") return isSecret && value.trim() ? [value, value.trim()] : [];
  if (!isObject(value) || depth > 3) return [];
  return Object.entries(value).flatMap(([key, item]) =>
    secretTexts(item, isSecret || /token|secret|pass|key/i.test(key), depth + 1),
  );
}

function complete({ repos = [], tokens, theme: { colors = {}, ...theme } = {}, ...keys }: ConfigKeys): Config {
  const isViewKey = (key: string): boolean => CONFIG_VIEW_KEYS.some((name) => name === key);
  const entries = Object.entries(keys);
  return {
    repos: repos.map(({ name, view }) => ({ name, view })),
    view: { ...DEFAULT_VIEW, ...Object.fromEntries(entries.filter(([key]) => isViewKey(key))) },
    hasTimeZone: keys.timeZone !== undefined,
    ...DEFAULTS,
    token: null,
    tokens: Object.assign(Object.create(null), tokens),
    app: null,
    access: null,
    allowedHosts: [],
    allowedOrigins: [],
    publicUrl: null,
    redisUrl: null,
    webhookSecret: null,
    theme: Object.keys(colors).length > 0 ? { ...theme, colors } : theme,
    ...Object.fromEntries(entries.filter(([key]) => !isViewKey(key))),
  };
}
