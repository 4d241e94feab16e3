import type { IncomingMessage } from "node:http";
import { Semaphore } from "../../shared/semaphore.js";
import type { Guard } from "../access/viewer.js";
import type { Clock } from "../base/clock.js";
import type { ErrorLog } from "../base/error-log.js";
import { LIMITS } from "../base/limits.js";
import type { Metrics } from "../base/metrics.js";
import type { Cluster } from "../cluster/cluster.js";
import type { Config } from "../config/config.js";
import type { Database } from "../database/database.js";
import { type ProxyOptions, Transport } from "../github/transport.js";
import * as address from "../http/address.js";
import { Attempts } from "./attempts.js";
import { Cookies } from "./cookies.js";
import { signInGuard } from "./guard.js";
import { type SignInHandlers, signInHandlers } from "./handlers.js";
import { type ClientCredentials, OAuthApp } from "./oauth.js";
import { Revocations } from "./revocations.js";
import { Rights } from "./rights.js";
import { Sealer } from "./sealer.js";
import { Sessions } from "./sessions.js";
import { type Send, ViewerClient } from "./viewer-client.js";

interface Dependencies {
  readonly config: Config;
  readonly proxy: ProxyOptions | undefined;
  readonly checkHost: Guard | undefined;
  readonly password: Guard | undefined;
  readonly database: Database | null;
  readonly cluster: Cluster | null;
  readonly metrics: Metrics;
  readonly errorLog: ErrorLog;
  readonly clock: Clock;
}

export interface SignIn extends SignInHandlers {
  readonly guard: Guard;
  close(): Promise<void>;
}

/** For all viewers together. */
const CONNECTIONS = 32;

/** Assembles "Sign in with GitHub". */
export function createSignIn(credentials: ClientCredentials, deps: Dependencies): SignIn {
  const { config, database, cluster, errorLog, clock } = deps;
  if (!config.secret && !database) {
    const message =
      "With no secret and no database, sessions end when this process does, and work on no other replica. Set secret or BURNLINE_SECRET.";
    errorLog.warn("temporary_secret", message);
  }
  const baseUrlOf = (request: IncomingMessage): string => address.baseUrlOf(request, config);
  const cookiesOf = (request: IncomingMessage): Cookies => new Cookies(baseUrlOf(request));
  const sealer = new Sealer(config.secret, `${credentials.clientId} ${new URL(config.apiUrl).host}`, database, clock);
  const revocations = new Revocations(database, cluster, clock);

  const transport = new Transport(clock, deps.proxy);
  // These calls count against each viewer's own rate limits, so they bypass the scheduler.
  const connections = new Semaphore(CONNECTIONS);
  const send: Send = (url, { deadline = clock.now() + LIMITS.callMs, ...init }) =>
    connections.run(() => transport.send({ ...init, url: new URL(url), deadline }));
  const client = new ViewerClient(config.apiUrl, send, clock, ({ id, expiresAt }) => revocations.add(id, expiresAt));
  const rights = new Rights(client, clock, errorLog);

  const sessions = new Sessions({ cookiesOf, sealer, revocations, rights, clock });
  const attempts = new Attempts({ cookiesOf, sealer, revocations, clock });
  const app = new OAuthApp(credentials, config.apiUrl, send);
  return {
    ...signInHandlers({ ...deps, app, attempts, sessions, revocations }),
    guard: signInGuard({ sessions, password: deps.password, baseUrlOf }),
    close: () => transport.close(),
  };
}
