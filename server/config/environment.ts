import { distance } from "fastest-levenshtein";
import { ConfigError } from "./faults.js";
import { parseJsonc } from "./jsonc.js";
import type { Layer } from "./layers.js";
import { CONFIG_KEYS } from "./schema.js";
import { readTextFile } from "./text-file.js";

export type Environment = Readonly<Record<string, string | undefined>>;

interface Variable {
  readonly about: string;
  /** It may be given as the path of a file, in `NAME_FILE`. */
  readonly secret?: true;
  readonly read?: (text: string) => Omit<Layer, "source">;
}

const sets = (key: string) => (text: string) => ({ keys: { [key]: text } });

/** Every variable that the command reads. Where two set one key, the later wins. */
export const VARIABLES: Readonly<Record<string, Variable>> = {
  BURNLINE_CONFIG: { about: "The path of the config file" },
  BURNLINE_CONFIG_JSON: { about: "Any config keys, as JSON", secret: true, read: parseJsonc },
  BURNLINE_REPOS: { about: "The repositories, separated by commas", read: sets("repos") },
  GITHUB_TOKEN: { about: "A token that can read their issues", secret: true, read: sets("token") },
  GITHUB_API_URL: { about: "GitHub's API, for Enterprise", read: sets("apiUrl") },
  BURNLINE_PASSWORD: {
    about: "The password that viewers must give",
    secret: true,
    read: (password) => ({ keys: { access: { password } } }),
  },
  BURNLINE_WEBHOOK_SECRET: { about: "The secret of GitHub's webhook", secret: true, read: sets("webhookSecret") },
  REDIS_URL: { about: "A Redis that replicas share", secret: true, read: sets("redisUrl") },
  PORT: { about: "The port to listen on" },
  HOST: { about: "The address to listen on" },
  HTTPS_PROXY: { about: "A proxy for calls to GitHub (HTTP_PROXY for an http:// apiUrl)" },
  NO_PROXY: { about: "Hosts to reach without the proxy" },
  NODE_EXTRA_CA_CERTS: { about: "A PEM file with a private certificate authority" },
};

/** Any text is a good value for these, quotes included. */
const LITERAL = ["BURNLINE_PASSWORD", "BURNLINE_WEBHOOK_SECRET"];

/**
 * An empty variable is an unset one: compose files and CI pass on variables that were never given.
 * Quotes around a value are dropped, as `docker run --env-file` and Windows' `set` keep them.
 */
export function variable(env: Environment, name: string): string | undefined {
  const text = env[name]?.trim();
  return (LITERAL.includes(name) ? text : text?.replace(/^(["'])(.*)\1$/s, "$2").trim()) || undefined;
}

export function environmentLayers(env: Environment): Layer[] {
  return Object.entries(VARIABLES).flatMap(([name, { secret, read }]): Layer | [] => {
    const source = `${name}_FILE`;
    const text = variable(env, name);
    const path = secret && variable(env, source);
    if (!read) return [];
    if (!path) return text ? { source: name, ...read(text) } : [];

    const failed = (fault: string): Layer => ({ source, keys: {}, faults: [fault] });
    if (text) return failed(`${name} is set too, so it is unclear which to use. Unset one.`);
    const file = readTextFile(path);
    if ("problem" in file) return failed(`${file.problem} Give the path of a file that holds the value.`);
    return file.text.trim() ? { source, ...read(file.text) } : failed("The file is empty. Put the value in it.");
  });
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
