import { distance } from "fastest-levenshtein";
import { ConfigError, listed } from "./faults.js";
import { isObject } from "./field.js";
import { parseJsonc } from "./jsonc.js";
import { KEY_ENTRIES, type KeyVariable } from "./keys.js";
import type { Layer } from "./layers.js";
import { CONFIG_KEYS } from "./schema.js";
import { readTextFile } from "./text-file.js";

export type Environment = Readonly<Record<string, string | undefined>>;

interface Variable extends KeyVariable {
  /** It may be given as the path of a file, in `NAME_FILE`. */
  readonly secret?: boolean;
}

const keyVariables = KEY_ENTRIES.flatMap(([, { env = {}, secret }]) =>
  Object.entries(env).map(([name, declared]) => [name, { ...declared, secret: secret !== undefined }]),
);

/** Every variable that the command reads. */
export const VARIABLES: Readonly<Record<string, Variable>> = {
  BURNLINE_CONFIG: { about: "The path of the config file" },
  BURNLINE_CONFIG_JSON: { about: "Any config keys, as JSON", secret: true },
  ...Object.fromEntries(keyVariables),
  PORT: { about: "The port to listen on" },
  HOST: { about: "The address to listen on" },
  HTTPS_PROXY: { about: "A proxy for calls to GitHub and chats (HTTP_PROXY for an http:// apiUrl)" },
  NO_PROXY: { about: "Hosts to reach without the proxy" },
  NODE_EXTRA_CA_CERTS: { about: "A PEM file with a private certificate authority" },
};

/**
 * An empty variable is an unset one: compose files and CI pass on variables that were never given.
 * Quotes around a value are dropped, as `docker run --env-file` and Windows' `set` keep them.
 */
export function variable(env: Environment, name: string): string | undefined {
  const text = env[name]?.trim();
  return (VARIABLES[name]?.keepsQuotes ? text : text?.replace(/^(["'])(.*)\1$/s, "$2").trim()) || undefined;
}

/** What a variable or its `NAME_FILE` holds, and which of the two it was. */
type Reading = { readonly source: string } & ({ readonly text: string } | { readonly fault: string });

function readVariable(env: Environment, name: string): Reading | undefined {
  const source = `${name}_FILE`;
  const text = variable(env, name);
  const path = VARIABLES[name]?.secret && variable(env, source);
  if (!path) return text ? { source: name, text } : undefined;
  if (text) return { source, fault: `${name} is set too, so it is unclear which to use. Unset one.` };
  const file = readTextFile(path);
  if ("problem" in file) return { source, fault: `${file.problem} Give the path of a file that holds the value.` };
  return file.text.trim() ? { source, text: file.text } : { source, fault: "The file is empty. Put the value in it." };
}

const failedLayer = (source: string, fault: string): Layer => ({ source, keys: {}, faults: [fault] });

/** `BURNLINE_CONFIG_JSON`, and then a layer for each key that has a variable set. */
export function environmentLayers(env: Environment): Layer[] {
  const json = readVariable(env, "BURNLINE_CONFIG_JSON");
  const layers = KEY_ENTRIES.flatMap(([name, key]) => keyLayers(env, name, key.env ?? {})).map(
    (layer): Layer => ({ ...layer, isFromVariables: true }),
  );
  if (!json) return layers;
  const { source } = json;
  return ["text" in json ? { source, ...parseJsonc(json.text) } : failedLayer(source, json.fault), ...layers];
}

/** A layer sets a key's whole value, so variables that set different fields of one key share a layer. */
export function keyLayers(env: Environment, key: string, variables: Readonly<Record<string, KeyVariable>>): Layer[] {
  const layers: Layer[] = [];
  const sources: string[] = [];
  let keys: unknown;
  for (const [name, { field }] of Object.entries(variables)) {
    const reading = readVariable(env, name);
    if (!reading) continue;
    if ("fault" in reading) layers.push(failedLayer(reading.source, reading.fault));
    else {
      keys = withField(keys, [key, ...(field?.split(".") ?? [])], reading.text);
      sources.push(reading.source);
    }
  }
  return keys ? [...layers, { source: listed(sources), keys }] : layers;
}

function withField(object: unknown, [name, ...rest]: readonly string[], text: string): unknown {
  const fields = isObject(object) ? object : {};
  return name === undefined ? text : { ...fields, [name]: withField(fields[name], rest, text) };
}

export function ownVariables(env: Environment): string[] {
  return Object.keys(env).filter((name) => name.startsWith("BURNLINE_") && variable(env, name));
}

/** Only warnings: Kubernetes makes variables such as `BURNLINE_PORT=tcp://…` for a service of that name. */
export function misspeltVariables(env: Environment): string[] {
  const known = Object.entries(VARIABLES).flatMap(([name, { secret }]) => (secret ? [name, `${name}_FILE`] : name));
  return ownVariables(env).flatMap((name) => {
    if (known.includes(name) || variable(env, name)?.startsWith("tcp://")) return [];
    const rest = name.slice("BURNLINE_".length);
    const meant =
      known.find((other) => distance(name, other) <= 2) ??
      known.find((other) => other === rest || other === `GITHUB_${rest}`);
    if (meant) return `${name} is not a known variable. Did you mean ${meant}?`;
    const key = CONFIG_KEYS.find((other) => other.toUpperCase() === rest.replaceAll("_", ""));
    return key ? `${name} is not a known variable. Set "${key}" in BURNLINE_CONFIG_JSON or the config file.` : [];
  });
}

export interface ProxySettings {
  readonly httpProxy?: string;
  readonly httpsProxy?: string;
  readonly noProxy?: string;
}

export function proxySettings(env: Environment): ProxySettings {
  const either = (name: string): string | undefined => variable(env, name.toLowerCase()) ?? variable(env, name);
  function address(name: string): string | undefined {
    // As for curl, a proxy without a scheme speaks plain HTTP.
    const url = either(name)?.replace(/^(?![a-z\d]+:\/\/)/i, "http://");
    if (url === undefined || (/^https?:/i.test(url) && URL.canParse(url))) return url;
    throw new ConfigError([`${name} is not valid. Write http://HOST:PORT, with any password URL-encoded.`]);
  }
  return { httpProxy: address("HTTP_PROXY"), httpsProxy: address("HTTPS_PROXY"), noProxy: either("NO_PROXY") };
}
