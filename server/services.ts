import { Allowlist } from "./access/allowlist.js";
import { Budgets } from "./access/budget.js";
import { Gate } from "./access/gate.js";
import { Copies } from "./cache/copies.js";
import type { Context } from "./context.js";
import { ClientFiles } from "./http/client-files.js";
import { LiveStreams } from "./http/live-streams.js";
import { Site } from "./http/site.js";
import { Owners } from "./proxy/owners.js";
import { GitHubProxy } from "./proxy/proxy.js";
import { Renderings } from "./repos/renderings.js";
import { Repos } from "./repos/repos.js";

/** The parts of one server, as routes see them. */
export interface Services {
  readonly context: Context;
  readonly site: Site;
  readonly gate: Gate;
  readonly allowlist: Allowlist;
  readonly budgets: Budgets;
  readonly copies: Copies;
  readonly proxy: GitHubProxy;
  readonly owners: Owners;
  readonly repos: Repos;
  readonly renderings: Renderings;
  readonly streams: LiveStreams;
  readonly files: ClientFiles;
}

export function createServices(context: Context): Services {
  const { metrics, client, store } = context;
  const budgets = new Budgets();
  const copies = new Copies(context);
  const services = {
    context,
    budgets,
    copies,
    site: new Site(context),
    gate: new Gate(context),
    allowlist: new Allowlist(context.config),
    proxy: new GitHubProxy(context, copies, budgets),
    owners: new Owners(context, copies),
    repos: new Repos(context),
    renderings: new Renderings(context),
    streams: new LiveStreams(context.timers),
    files: new ClientFiles(),
  };
  const { repos, renderings, site, streams } = services;
  const quotas = (): Record<string, number | null> =>
    Object.fromEntries(client.credentials.inUse().map(({ label, quota }) => [label, quota.remaining]));
  const bytes = (): Record<string, number> => ({
    repos: repos.bytes,
    copies: copies.bytes,
    rendered: renderings.bytes,
    unpacked: site.unpacked.calculatedSize,
  });
  metrics.gauge("github_quota_remaining", "Calls left of GitHub's hourly rate limit.", quotas, "credential");
  metrics.gauge("cache_bytes", "Memory held by each part of the cache.", bytes, "part");
  metrics.gauge("live_connections", "Open /live streams.", () => streams.count);
  if (store) metrics.gauge("redis_up", "Whether Redis is in use.", () => Number(store.isUp));
  return services;
}
