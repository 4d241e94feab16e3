import { useLayoutEffect, useMemo } from "preact/hooks";
import type { BurnlineError } from "../../shared/errors.js";
import type { MilestoneSummary, SnapshotData } from "../../shared/snapshot/types.js";
import { startPolling } from "../data/poller.js";
import { requestJson } from "../data/request.js";
import { serverRoute } from "../data/server-source.js";
import { pollIntervalMs } from "../data/source-settings.js";
import { useApp } from "../state/app-context.js";
import { useRerender } from "../state/use-rerender.js";
import { type Query, QueryCache, type QueryResult } from "./query-cache.js";

/** Well under the six connections that a browser allows to a host. */
const SERVER_CONCURRENCY = 3;
/** A static site learns what is left of the quota from each reply, so it makes one request at a time. */
const STATIC_CONCURRENCY = 1;
/** The wait while a server is still reading a milestone's history. */
const LOADING_POLL_MS = 3000;

export interface Queries {
  reposOf(owner: string): QueryResult<string[]>;
  milestones(repo: string): QueryResult<readonly MilestoneSummary[]>;
  snapshot(repo: string, plan: number | string): QueryResult<SnapshotData>;
}

/**
 * Each method answers from a cache. After a render, whatever it asked for is fetched if it is missing or stale.
 * The overview polls, because a live stream for each repo would use up the browser's connections.
 */
export function useQueries(): Queries {
  const { config, settings, source } = useApp();
  const isStatic = !config.serverUrl;
  const pollMs = pollIntervalMs(config, settings);
  const rerender = useRerender();
  const cache = useMemo(() => new QueryCache(isStatic ? STATIC_CONCURRENCY : SERVER_CONCURRENCY, rerender), [source]);
  const used: Query[] = [];

  useLayoutEffect(() => {
    if (!document.hidden) for (const query of used) cache.revalidate(query);
  });

  useLayoutEffect(() => {
    const poller = startPolling(async () => {
      rerender();
      return Math.min(pollMs, LOADING_POLL_MS);
    });
    return () => {
      poller.stop();
      cache.cancel();
    };
  }, [cache]);

  function read<Value>(query: Query<Value>): QueryResult<Value> {
    used.push(query);
    return cache.get(query);
  }

  function maxAgeMs({ error }: QueryResult<unknown>): number {
    // GitHub locks out an address that keeps sending a rejected token.
    const tokenRejected = isStatic && (error as BurnlineError | undefined)?.code === "bad_credentials";
    return tokenRejected ? Number.POSITIVE_INFINITY : pollMs;
  }

  async function servedRepos(owner: string): Promise<string[]> {
    const all = await requestJson<string[]>(serverRoute(config, "api/repos.json"));
    return all.filter((repo) => repo.toLowerCase().startsWith(`${owner.toLowerCase()}/`));
  }

  return {
    reposOf: (owner) =>
      read<string[]>({ key: owner, fetch: () => source.reposOf?.(owner) ?? servedRepos(owner), maxAgeMs }),
    milestones: (repo) =>
      read<readonly MilestoneSummary[]>({ key: repo, fetch: () => source.milestones(repo), maxAgeMs }),
    snapshot: (repo, plan) =>
      read<SnapshotData>({
        key: `${repo}/${plan}`,
        fetch: () => source.snapshot(repo, plan),
        maxAgeMs: (result) => (!isStatic && result.value?.history.loading ? LOADING_POLL_MS : maxAgeMs(result)),
        // On a small quota, a few complete rows are worth more than many rows with no chart.
        urgent: isStatic,
      }),
  };
}
