import type { Metrics } from "./base/metrics.js";
import type { GitHubClient } from "./github/client.js";
import { addGitHubGauges } from "./github/gauges.js";
import type { LiveStreams } from "./http/live-streams.js";
import type { RenderPool } from "./render/render-pool.js";

interface Measured {
  /** By the value of the label `part`. */
  readonly caches: Record<"repos" | "copies" | "rendered" | "unpacked", { readonly bytes: number }>;
  readonly client: GitHubClient;
  readonly streams: LiveStreams;
  readonly renderPool: RenderPool;
  readonly cluster: { readonly isUp: boolean } | null;
  readonly database: { readonly isUp: boolean } | null;
}

/** Users' dashboards depend on these names and label values, so they stay though the parts were renamed. */
export function addGauges(
  metrics: Metrics,
  { caches, client, streams, renderPool, cluster, database }: Measured,
): void {
  const bytes = (): Record<string, number> =>
    Object.fromEntries(Object.entries(caches).map(([part, cache]) => [part, cache.bytes]));
  addGitHubGauges(metrics, client.credentials);
  metrics.gauge("cache_bytes", "Memory held by each part of the cache.", bytes, "part");
  metrics.gauge("live_connections", "Open /live streams.", () => streams.count);
  metrics.gauge("render_queue_length", "Files waiting for a worker, or in one.", () => renderPool.lengths, "queue");
  if (cluster) metrics.gauge("redis_up", "Whether Redis is in use.", () => Number(cluster.isUp));
  if (database) metrics.gauge("database_up", "Whether history is being saved.", () => Number(database.isUp));
}
