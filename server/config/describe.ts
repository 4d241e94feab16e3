import type { Config } from "./config.js";
import { KEY_ENTRIES } from "./keys.js";
import { publicConfig } from "./public.js";
import { redact } from "./secrets.js";

/** The config with its defaults filled in and its secrets hidden. Files that mean the same give the same. */
export function describeConfig(config: Config): object {
  const repos = config.repos.map(({ name, view }) => ({ name: name.toLowerCase(), view }));
  const projects = config.projects.map((project) => ({ ...project, name: project.name.toLowerCase() }));
  const serverOnly = KEY_ENTRIES.filter(([, key]) => !key.public).map(([name, { secret }]) => [
    name,
    secret ? redact(config[name], secret) : config[name],
  ]);
  return { ...publicConfig({ ...config, repos, projects }), ...Object.fromEntries(serverOnly) };
}
