import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { PALETTE } from "../../shared/chart/palette.js";
import { parseProjectAddress } from "../../shared/github/project-address.js";
import { accessMethods } from "./access.js";
import { type Config, hasCredentials } from "./config.js";
import { database, isPostgresUrl } from "./database.js";
import { type Environment, environmentLayers, misspeltVariables, ownVariables, variable } from "./environment.js";
import { didYouMean, hideSecrets } from "./faults.js";
import { isBlank, isObject } from "./field.js";
import { parseJsonc } from "./jsonc.js";
import { type Layer, mergeLayers } from "./layers.js";
import { splitNames } from "./repos.js";
import { readTextFile } from "./text-file.js";
import { isVariable } from "./values.js";

const USUAL_FILE = "config.json";

export interface Sources {
  /** From `--config`. */
  readonly file?: string;
  /** From the command line: repos and projects. They replace both of the config's lists. */
  readonly repos?: readonly string[];
  readonly env: Environment;
}

export interface LoadedConfig {
  readonly config: Config;
  /** The path of the file that was read. */
  readonly file: string | undefined;
  /** What may be a mistake, but stops nothing. */
  readonly warnings: readonly string[];
  /** There is no repo, config file, credential or `BURNLINE_*` variable, so nothing shows that real data was meant. */
  readonly isUnconfigured: boolean;
}

/** The command's config: flags over the environment over the file. */
export function loadConfig({ env, repos = [], ...sources }: Sources): LoadedConfig {
  const file = sources.file ?? variable(env, "BURNLINE_CONFIG") ?? (existsSync(USUAL_FILE) ? USUAL_FILE : undefined);
  const warnings = misspeltVariables(env);
  const config = mergeLayers(
    joinAccess([
      ...(file === undefined ? [] : [fileLayer(file, warnings)]),
      ...environmentLayers(env),
      ...(repos.length > 0 ? [commandLineLayer(repos)] : []),
    ]),
  );
  warnings.push(...unusedColors(config), ...unexpandedVariables(config), ...numberedRepos(config));
  const isConfigured = file || repos.length > 0 || hasCredentials(config) || ownVariables(env).length > 0;
  return { config, file, warnings, isUnconfigured: !isConfigured };
}

function commandLineLayer(words: readonly string[]): Layer {
  // A view's URL may have commas in its query.
  const names = words
    .flatMap((word) => splitNames(parseProjectAddress(word) ? word.replace(/\?.*/s, "") : word))
    .map(String);
  const projects = names.filter((name) => parseProjectAddress(name));
  const repos = names.filter((name) => !projects.includes(name));
  return { source: "the command line", keys: { repos: repos.join(",") || [], projects: projects.join(",") || [] } };
}

/**
 * A layer replaces a key whole. But a client ID belongs in the file and its secret in a variable, and a password
 * in a variable must not switch sign-in off. So variables add to the `access` before them, if either has sign-in.
 */
function joinAccess(layers: readonly Layer[]): readonly Layer[] {
  const accessOf = (layer?: Layer): unknown => (isObject(layer?.keys) ? layer.keys.access : undefined);
  const [before, last] = layers.filter((layer) => !isBlank(accessOf(layer))).slice(-2);
  const [under, over] = [accessOf(before), accessOf(last)];
  if (!last?.isFromVariables || !isObject(under) || !isObject(over) || !(under.github || over.github)) return layers;
  const github = isObject(under.github) && isObject(over.github) ? { github: { ...under.github, ...over.github } } : {};
  const joined = {
    source: `${before?.source} with ${last.source}`,
    keys: { access: { ...under, ...over, ...github } },
  };
  return layers.map((layer) => (layer === last ? joined : layer));
}

/** Only a warning, as such a text is a valid password. */
function unexpandedVariables({ access, webhookSecret }: Config): string[] {
  const secrets = [
    ["access.password", accessMethods(access).password, "BURNLINE_PASSWORD"],
    ["webhookSecret", webhookSecret, "BURNLINE_WEBHOOK_SECRET"],
  ] as const;
  return secrets
    .filter(([, value]) => isVariable(value ?? ""))
    .map(([key, , name]) => `${key} looks like a variable, but is used as it is written. Put its value in ${name}.`);
}

/** `projects` takes "acme/5", so people also type that where it names a repo. */
function numberedRepos({ repos }: Config): string[] {
  return repos
    .filter(({ name }) => /\/\d{1,3}$/.test(name))
    .map(
      ({ name }) => `${name} is read as a repository. For a project, write projects/${name}, or list it in "projects".`,
    );
}

function unusedColors({ theme }: Config): string[] {
  const names = ["background", ...Object.keys(PALETTE)];
  return Object.keys(theme.colors ?? {})
    .filter((name) => !names.includes(name))
    .map((name) => `theme.colors.${name} colours nothing. ${didYouMean(name, names)}Use one of ${names.join(", ")}.`);
}

function fileLayer(path: string, warnings: string[]): Layer {
  if (path.trimStart().startsWith("{")) {
    return { keys: {}, faults: ["--config and BURNLINE_CONFIG take a path. Put JSON in BURNLINE_CONFIG_JSON."] };
  }
  const source = hideSecrets(path);
  const file = readTextFile(path);
  if ("problem" in file) return { source, keys: {}, faults: [`${file.problem} Check the path of the config file.`] };

  if (file.isDoubtful) {
    warnings.push(`${source} is not all UTF-8, and the rest was read as Windows-1252. To be sure, save it as UTF-8.`);
  }
  const { keys, faults } = parseJsonc(file.text);
  const app = isObject(keys) ? keys.app : undefined;
  if (isObject(app) && typeof app.privateKeyFile === "string" && app.privateKeyFile.trim()) {
    app.privateKeyFile = resolve(dirname(path), app.privateKeyFile.trim());
  }
  const address = isObject(keys) ? database.safeParse(keys.database).data : undefined;
  if (isObject(keys) && address && address !== "none" && !isPostgresUrl(address)) {
    keys.database = resolve(dirname(path), address);
  }
  return { source, keys, faults };
}
