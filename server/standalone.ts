import { executionAsyncResource } from "node:async_hooks";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { setFlagsFromString } from "node:v8";
import { browserUrl, isLoopback, type ListenAddress } from "./base/listen-address.js";
import type { Config } from "./config/config.js";
import { closeIdleSockets } from "./http/idle-sockets.js";
import { servePublicPath } from "./http/public-path.js";
import { createMiddleware } from "./middleware.js";
import type { Runtime } from "./runtime.js";

export interface Listening {
  readonly url: string;
  readonly address: AddressInfo;
  close(): Promise<void>;
}

/** How long requests in flight may take to end when the server stops. */
const GRACE_MS = 3000;
const LAST_BYTES_MS = 500;
/** Longer than a load balancer's usual minute, so that it never reuses a connection that we are closing. */
const IDLE_MS = 120_000;
/**
 * On a large machine V8 lets garbage grow to several times the live data, and reading a long feed makes much.
 * This process is ours, so it may be told to collect sooner; a host app's process is not.
 */
const HEAP_FLAGS = ["--heap-growing-percent=10", "--semi-space-growth-factor=1"];

const ticks: object[] = [];

/**
 * If a full collection finds none of `process.nextTick`'s objects alive, V8 forgets their shape, and makes them the slow
 * way from then on. That adds a quarter to the time of a cached hit, so one is kept alive.
 */
function keepTicksFast(): void {
  process.nextTick(() => {
    ticks[0] = executionAsyncResource();
  });
}

/** Serves the handler with node:http alone: a router in front would cost more than a cached hit does. */
export async function listen(config: Config, runtime: Runtime, { host, port }: ListenAddress): Promise<Listening> {
  for (const flag of HEAP_FLAGS) setFlagsFromString(flag);
  keepTicksFast();
  const { address: ip } = await lookup(host.replace(/^\[(.*)\]$/, "$1"));
  const handler = createMiddleware(config, { loopbackOnly: config.access === null && isLoopback(ip), ...runtime });
  const listener = servePublicPath(handler, config.publicUrl, handler.routes);
  const server = createServer({ keepAliveTimeout: 0, headersTimeout: 20_000, requestTimeout: 30_000 }, listener);
  try {
    await once(server.listen({ host: ip, port, backlog: 4096 }), "listening");
  } catch (error) {
    await handler.close();
    throw error;
  }
  closeIdleSockets(server, IDLE_MS);
  const address = server.address() as AddressInfo;

  async function close(): Promise<void> {
    const closed = new Promise((resolve) => server.close(resolve));
    await handler.close(GRACE_MS);
    const sweep = setInterval(() => server.closeIdleConnections(), 10);
    const cutOff = setTimeout(() => server.closeAllConnections(), LAST_BYTES_MS);
    await closed;
    clearInterval(sweep);
    clearTimeout(cutOff);
  }

  return { url: browserUrl({ host: address.address, port: address.port }), address, close };
}
