import type { Config } from "./config.js";
import { KEY_ENTRIES } from "./keys.js";
import { publicConfig } from "./public.js";
import { redact } from "./secrets.js";

/** The config with its defaults filled in and its secrets hidden. Files that mean the same give the same. */
export function describeConfig(config: Config): object {
  const repos = config.repos.map(({ name, view }) => ({ name: name.toLowerCase(), view }));
  const serverOnly = KEY_ENTRIES.filter(([, key]) => !key.public).map(([name, { secret }]) => [
    name,
    secret ? redact(config[name], secret) : config[name],
  ]);
  return { ...publicConfig({ ...config, repos }), ...Object.fromEntries(serverOnly) };
}
