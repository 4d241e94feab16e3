// Assembles the server. Every part is given only what it uses.
import type { IncomingMessage, ServerResponse } from "node:http";
import { Allowlist } from "./access/allowlist.js";
import { RateLimiter } from "./access/rate-limiter.js";
import { Clock } from "./base/clock.js";
import { ErrorLog } from "./base/error-log.js";
import { createLogger, withoutSecrets } from "./base/log.js";
import { Metrics } from "./base/metrics.js";
import { type BackoffOptions, SingleFlight } from "./base/single-flight.js";
import { Freshness } from "./cache/freshness.js";
import { Invalidator } from "./cache/invalidator.js";
import { maxBytesOf } from "./cache/memory-shares.js";
import { RedisCluster } from "./cluster/redis.js";
import { type Config, secretsOf } from "./config/config.js";
import { databaseAddress, isPostgresUrl } from "./config/database.js";
import { checkOutbound } from "./config/outbound.js";
import { Database } from "./database/database.js";
import { databaseLocks } from "./database/locks.js";
import { startDigests } from "./digests/start.js";
import { addGauges } from "./gauges.js";
import { GitHubClient } from "./github/client.js";
import { subjectOfKey } from "./github/scope.js";
import { createGuards } from "./guards.js";
import { HistoryDatabase } from "./history/history-database.js";
import { MemoryHistoryStore } from "./history/memory-store.js";
import { RedisHistoryStore } from "./history/redis-store.js";
import * as address from "./http/address.js";
import { ClientFiles } from "./http/client-files.js";
import { Cors } from "./http/cors.js";
import { GunzipCache } from "./http/encoding.js";
import { headerSets } from "./http/headers.js";
import { LiveStreams } from "./http/live-streams.js";
import { Responder } from "./http/responder.js";
import { LinkStore } from "./links/store.js";
import { Overview } from "./overview/overview.js";
import { CallerShares } from "./proxy/caller-shares.js";
import { OwnerRepos } from "./proxy/owner-repos.js";
import { GitHubProxy } from "./proxy/proxy.js";
import { ResponseCache } from "./proxy/response-cache.js";
import { RenderCache } from "./render/render-cache.js";
import { RenderPool } from "./render/render-pool.js";
import { Dispatcher } from "./router/dispatcher.js";
import { FastPath } from "./router/fast-path.js";
import type { Route } from "./router/route.js";
import { createRouter } from "./router/router.js";
import { routeTable } from "./routes/table.js";
import type { Runtime } from "./runtime.js";
import { createSources, NO_DATABASE } from "./sources/sources.js";
import { keepPolling } from "./sync/recorder.js";
import { SyncRegistry } from "./sync/registry.js";
import { ReportedChanges } from "./sync/reported-changes.js";

export interface Handler {
  (request: IncomingMessage, response: ServerResponse, next?: () => void): void;
  /** The route table that it serves. */
  readonly routes: readonly Route[];
  /** Ends live streams at once, gives requests in flight up to `graceMs`, then stops everything. */
  close(graceMs?: number): Promise<void>;
}

const LAST_SAVE_MS = 2000;

/** The whole server as one Connect handler. With no `next`, it answers unknown paths itself. */
export function createMiddleware(config: Config, runtime: Runtime = {}): Handler {
  checkOutbound(config);
  const { cacheMegabytes } = config;
  const clock = new Clock(runtime.wallClock, runtime.now);
  const secrets = secretsOf(config);
  const logger = runtime.logger ? withoutSecrets(runtime.logger, secrets) : createLogger(secrets);
  const errorLog = new ErrorLog(logger, clock);
  const metrics = new Metrics();
  const cluster = config.redisUrl ? new RedisCluster(config, clock, logger) : null;
  const databaseAt = databaseAddress(config.database);
  const database = databaseAt ? new Database(databaseAt, clock, logger, runtime.connection) : null;
  const lockRows = database && !cluster && isPostgresUrl(databaseAt ?? "") ? databaseLocks(database, clock) : null;

  // GitHub.
  const client = new GitHubClient(config, clock, {
    proxy: runtime.proxy,
    retryMs: [200],
    observe: (status, seconds) => metrics.countCall(status, seconds),
    onPause: ({ id }, until) => cluster?.publish({ kind: "paused", credential: id, until }),
  });
  cluster?.onMessage("paused", ({ credential, until }) => client.pause(credential, until));

  // When data from GitHub expires, and when a failed call is retried.
  const freshness = new Freshness(config, clock, () => syncs.countWatched());
  const invalidator = new Invalidator(freshness, cluster, clock);
  const backoff: BackoffOptions = {
    permanentErrorMs: config.pollSeconds * 1000,
    onFailure: (error, key) => errorLog.failure(error, subjectOfKey(key)),
  };

  // Behind /api: sync, history, source, render cache.
  const memory = new MemoryHistoryStore(maxBytesOf("history", cacheMegabytes), clock);
  const histories = database && new HistoryDatabase(database, config.apiUrl, clock);
  const stores = cluster && !database ? [memory, new RedisHistoryStore(cluster)] : [memory];
  const jobs = new SingleFlight<void>(clock, backoff);
  const syncs: SyncRegistry = new SyncRegistry(memory, {
    stores,
    histories,
    locks: cluster ?? lockRows,
    reported: new ReportedChanges(),
    startedAt: clock.now(),
    jobs,
    freshness,
    invalidator,
    cluster,
    errorLog,
    clock,
  });
  // The demo has a notice, and nothing to lose.
  const recordWarning = config.projects.length > 0 && !database && !runtime.page?.notice ? NO_DATABASE : undefined;
  if (recordWarning) errorLog.warn(recordWarning.code, recordWarning.message);
  const sourceOf = createSources(config, client, clock, recordWarning, runtime.earlierRecord);
  keepPolling(
    config.projects.map(({ name }) => syncs.keep(client.scopeOf(name), sourceOf(name))),
    clock,
  );
  const renderPool = new RenderPool({ clock, errorLog });
  const renderCache = new RenderCache(maxBytesOf("rendered", cacheMegabytes), invalidator, clock, renderPool);
  const streams = new LiveStreams(clock);

  // Behind /github: the proxy.
  const responseCache = new ResponseCache(maxBytesOf("responses", cacheMegabytes), {
    refreshes: new SingleFlight(clock, backoff),
    freshness,
    invalidator,
    cluster,
    clock,
  });
  const rateLimiter = new RateLimiter(clock, errorLog);
  const shares = new CallerShares(clock, errorLog);
  const proxy = new GitHubProxy(config.exposeBodies, {
    client,
    cache: responseCache,
    rateLimiter,
    shares,
    invalidator,
  });
  const owners = new OwnerRepos(client, responseCache, invalidator);

  // Access control.
  const callerOf = (request: IncomingMessage): string => address.callerOf(request, config);
  const allowlist = new Allowlist(config);
  const { guards, signIn } = createGuards(config, runtime, { callerOf, database, cluster, metrics, errorLog, clock });

  // Share links and digests.
  const plans = { sourceOf, config, allowlist, client, syncs, renderCache, streams, owners, rateLimiter, clock };
  const links = config.shareLinks && database ? new LinkStore(database, config.apiUrl, clock) : null;
  const { proxy: httpProxy } = runtime;
  const digests = startDigests({ ...plans, links, database, cluster, httpProxy, metrics, logger });

  // Routing.
  const routes = routeTable({
    plans,
    links: links && { ...plans, links },
    github: { proxy, commits: config.commits, callerOf },
    repoLists: { config, page: runtime.page, allowlist, owners },
    webhooks: { config, allowlist, client, invalidator, syncs, sourceOf },
    overview: new Overview({
      renderPool,
      config,
      allowlist,
      client,
      syncs,
      sourceOf,
      freshness,
      invalidator,
      database,
      cluster,
      locks: cluster ?? lockRows,
      errorLog,
      clock,
    }),
    files: new ClientFiles(clock),
    signIn,
    metrics,
  });
  const baseUrlOf = (request: IncomingMessage): string => address.baseUrlOf(request, config);
  const cors = new Cors(config.allowedOrigins);
  const gunzipCache = new GunzipCache(maxBytesOf("gunzipped", cacheMegabytes), invalidator);
  const responder = new Responder({
    headerSets: headerSets(config),
    cors,
    gunzipCache,
    baseUrlOf,
    metrics,
    errorLog,
    clock,
  });
  const matchUrl = createRouter(routes, allowlist);
  const fastPath = new FastPath({ matchUrl, baseUrlOf, responder, gunzipCache, metrics });
  const dispatcher = new Dispatcher({ guards, fastPath, cors, responder, metrics, errorLog });

  const caches = { repos: memory, copies: responseCache, rendered: renderCache, unpacked: gunzipCache };
  const gauged = { caches, client, streams, renderPool, cluster };
  addGauges(metrics, { ...gauged, database: database ?? (runtime.databaseFailed ? { isUp: false } : null) });

  async function stop(graceMs: number): Promise<void> {
    streams.close();
    await Promise.all([clock.within(graceMs, dispatcher.drain()), digests.stop()]);
    if (database) await clock.within(LAST_SAVE_MS, syncs.checkpoint());
    clock.close();
    void lockRows?.releaseAll();
    await Promise.all([client.close(), signIn?.close(), cluster?.close(), database?.close(), renderPool.close()]);
  }

  let stopped: Promise<void> | undefined;
  return Object.assign(dispatcher.dispatch.bind(dispatcher), {
    routes,
    close(graceMs = 0) {
      stopped ??= stop(graceMs);
      return stopped;
    },
  });
}
