import { repoView } from "../../shared/view/public-config.js";
import { DEFAULT_VIEW, type View } from "../../shared/view/view.js";
import { accessMethods } from "./access.js";
import { translateOldKeys } from "./burnchart.js";
import { ConfigError, HIDDEN } from "./faults.js";
import { isBlank, isObject } from "./field.js";
import { describeIssues } from "./issues.js";
import { KEY_ENTRIES, KEYS, type KeyValues } from "./keys.js";
import { type ProjectConfig, toProjectConfig } from "./projects.js";
import type { RepoConfig, RepoEntry } from "./repos.js";
import { type ConfigKeys, configSchema } from "./schema.js";
import { pickViewKeys } from "./view-keys.js";

/** The config, checked, complete and in one spelling. URLs have no trailing slash. */
export interface Config extends Omit<KeyValues, "repos" | "projects"> {
  readonly repos: readonly RepoConfig[];
  readonly projects: readonly ProjectConfig[];
  readonly view: View;
  /** False when `view.timeZone` is only the default, which a static site leaves to each viewer. */
  readonly hasTimeZone: boolean;
}

/** The source of each key that is set. */
type KeySources = Map<string, string | undefined>;

/** Config keys from one source. */
export interface Layer {
  /** A file's path or a variable's name, to go in front of its faults. */
  readonly source?: string;
  readonly keys: unknown;
  /** It holds one key, as that key's own environment variables set it. */
  readonly isFromVariables?: true;
  /** What was found wrong while reading the source. */
  readonly faults?: readonly string[];
}

/** Checks the layers and lays them over the defaults, key by key; later ones win. Throws with all faults at once. */
export function mergeLayers(layers: readonly Layer[]): Config {
  const faults: string[] = [];
  const sources: KeySources = new Map();
  let merged: ConfigKeys = {};

  for (const layer of layers.toReversed()) {
    const read = readLayer(layer, sources);
    const repos = withViews(merged.repos, read.keys.repos);
    merged = { ...read.keys, ...merged, repos, projects: withViews(merged.projects, read.keys.projects) };
    faults.unshift(...read.faults.map((fault) => (layer.source ? `${layer.source}: ${fault}` : fault)));
  }
  faults.push(...conflicts(merged, sources));
  if (faults.length === 0) return withDefaults(merged);

  const secrets = layers.flatMap(({ keys }) => secretTexts(keys, false));
  const hide = (fault: string, secret: string): string =>
    fault.includes(`"${secret}"`) ? fault.replaceAll(secret, HIDDEN) : fault;
  throw new ConfigError(faults.map((fault) => secrets.reduce(hide, fault)));
}

/** The winning list says which repos there are. A repo named on the command line keeps its view keys from the file. */
function withViews(winner?: readonly RepoEntry[], other?: readonly RepoEntry[]): readonly RepoEntry[] | undefined {
  return winner?.map((repo) => ({ ...repo, view: { ...repoView(other ?? [], repo.name), ...repo.view } })) ?? other;
}

/** Reads the keys that no later layer has set, and notes them in `sources`. */
function readLayer(layer: Layer, sources: KeySources): { keys: ConfigKeys; faults: string[] } {
  if (!isObject(layer.keys)) {
    return { keys: {}, faults: ['The config must be one object in braces, such as { "repos": ["owner/name"] }.'] };
  }
  const { keys, typedAs, faults } = translateOldKeys(layer.keys);
  const entries = Object.entries(keys).filter(([key]) => key === "repos" || key === "projects" || !sources.has(key));
  for (const [key, value] of entries) {
    const isEmpty = isBlank(value) || (isObject(value) && key === "tokens" && Object.keys(value).length === 0);
    if (!isEmpty) sources.set(key, layer.source);
  }
  const result = configSchema.safeParse(Object.fromEntries(entries), { reportInput: true });
  const issues = describeIssues(result.error?.issues ?? [], {
    nameOf: (key) => typedAs.get(key) ?? key,
    isSecret: (key) => KEY_ENTRIES.some(([name, { secret }]) => name === key && secret),
    isTopLevel: (key) => Object.hasOwn(KEYS, key),
  });
  // The lists are kept beside other faults, as they are yet to be checked against apiUrl.
  return {
    keys: result.data ?? {
      repos: KEYS.repos.schema.safeParse(keys.repos).data,
      projects: KEYS.projects.schema.safeParse(keys.projects).data,
    },
    faults: [...(layer.faults ?? []), ...faults, ...issues],
  };
}

function conflicts(keys: ConfigKeys, sources: KeySources): string[] {
  const { repos = [], projects = [], apiUrl } = keys;
  const named = (key: string): string => (sources.get(key) ? `${key} (from ${sources.get(key)})` : key);
  const credentials = ["token", "tokens"]
    .filter((key) => sources.has(key) && sources.has("app"))
    .map((key) => `${named(key)} and ${named("app")} are both set, so it is unclear which to use. Remove one.`);
  const isGitHubCom = !sources.has("apiUrl") || apiUrl === KEYS.apiUrl.default;
  const onOtherHosts = Object.entries({ repos, projects })
    .flatMap(([key, entries]) => entries.map((entry) => ({ ...entry, key })))
    .filter(({ host }) => isGitHubCom && host && !/(^|\.)github\.com$/.test(host))
    .map(({ key, name, host }) => {
      const api = host?.endsWith(".ghe.com") ? `https://api.${host}` : `https://${host}/api/v3`;
      return `${key} has ${name} on ${host}, but apiUrl is github.com's. For GitHub Enterprise, set apiUrl to ${api}.`;
    });
  return [...credentials, ...onOtherHosts, ...unsharedSecret(keys, sources)];
}

/** Each replica would make a secret of its own, and refuse the others' cookies. */
function unsharedSecret({ access, redisUrl, database = "none" }: ConfigKeys, sources: KeySources): string[] {
  if (!accessMethods(access).github || !redisUrl || sources.has("secret") || database !== "none") return [];
  return [
    "Sign-in on replicas needs a secret that they share. Set secret or BURNLINE_SECRET, or a database to keep one in.",
  ];
}

/** All texts under keys whose names suggest a secret, in case one was also pasted where it would be quoted. */
function secretTexts(value: unknown, isSecret: boolean, depth = 0): string[] {
  if (typeof value === "string") return isSecret && value.trim() ? [value, value.trim()] : [];
  if (!isObject(value) || depth > 3) return [];
  return Object.entries(value).flatMap(([key, item]) =>
    secretTexts(item, isSecret || /token|secret|pass|key/i.test(key), depth + 1),
  );
}

function withDefaults(keys: ConfigKeys): Config {
  const values = Object.fromEntries(KEY_ENTRIES.map(([name, key]) => [name, keys[name] ?? key.default])) as KeyValues;
  return {
    ...values,
    repos: values.repos.map(({ name, view: { sizeField, ...view } }) => ({
      name,
      view,
      ...(sizeField && { sizeField }),
    })),
    projects: values.projects.map(toProjectConfig),
    view: { ...DEFAULT_VIEW, ...pickViewKeys(keys) },
    hasTimeZone: keys.timeZone !== undefined,
  };
}
