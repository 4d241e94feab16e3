import type { IncomingMessage } from "node:http";
import { authorizeGuard } from "./access/authorize.js";
import { hostGuard } from "./access/hosts.js";
import { passwordGuard } from "./access/password.js";
import type { Clock } from "./base/clock.js";
import type { ErrorLog } from "./base/error-log.js";
import type { Metrics } from "./base/metrics.js";
import type { RedisCluster } from "./cluster/redis.js";
import { accessMethods } from "./config/access.js";
import type { Config } from "./config/config.js";
import type { Database } from "./database/database.js";
import type { Runtime } from "./runtime.js";
import { createSignIn } from "./signin/index.js";

interface Dependencies {
  readonly callerOf: (request: IncomingMessage) => string;
  readonly database: Database | null;
  readonly cluster: RedisCluster | null;
  readonly metrics: Metrics;
  readonly errorLog: ErrorLog;
  readonly clock: Clock;
}

/** The checks that a request must pass, in their order, and sign-in if it is on. */
export function createGuards(config: Config, runtime: Runtime, { callerOf, ...deps }: Dependencies) {
  const methods = accessMethods(config.access);
  const checkHost = runtime.loopbackOnly || config.allowedHosts.length > 0 ? hostGuard(config) : undefined;
  const password = methods.password ? passwordGuard(methods.password, callerOf, deps.clock, deps.errorLog) : undefined;
  const signIn =
    methods.github && createSignIn(methods.github, { ...deps, config, proxy: runtime.proxy, checkHost, password });
  const authorize = runtime.authorize && authorizeGuard(runtime.authorize);
  const guards = [checkHost, signIn?.guard ?? password, authorize].filter((guard) => guard !== undefined);
  return { guards, signIn };
}
