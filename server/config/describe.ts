import type { Config } from "./config.js";
import { HIDDEN } from "./faults.js";
import { publicConfig } from "./public.js";

const hide = (secret: string | null): string | null => secret && HIDDEN;

/** The config with its defaults filled in and its secrets hidden. Files that mean the same give the same. */
export function describeConfig(config: Config): object {
  const { app, access } = config;
  const repos = config.repos.map(({ name, view }) => ({ name: name.toLowerCase(), view }));
  return {
    ...publicConfig({ ...config, repos }),
    token: hide(config.token),
    tokens: Object.fromEntries(Object.keys(config.tokens).map((owner) => [owner, HIDDEN])),
    app: app && { id: app.id, privateKey: HIDDEN },
    access: access === "open" ? access : access && { password: HIDDEN },
    allowedHosts: config.allowedHosts,
    allowedOrigins: config.allowedOrigins,
    publicUrl: config.publicUrl,
    trustProxy: config.trustProxy,
    cacheMegabytes: config.cacheMegabytes,
    maxStaleHours: config.maxStaleHours,
    redisUrl: config.redisUrl && describeRedis(new URL(config.redisUrl)),
    webhookSecret: hide(config.webhookSecret),
    exposeBodies: config.exposeBodies,
  };
}

function describeRedis({ protocol, username, password, host, pathname, search }: URL): string {
  return `${protocol}//${username || password ? `${HIDDEN}@` : ""}${host}${pathname}${search && `?${HIDDEN}`}`;
}
