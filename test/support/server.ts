import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { parseConfig } from "../../server/config/config.js";
import { demoRecordings } from "../../server/fake/demo/index.js";
import { type FakeGitHub, type FakeGitHubOptions, startFakeGitHub } from "../../server/fake/github.js";
import type { Recording } from "../../server/fake/recording.js";
import type { BurnlineOptions } from "../../server/index.js";
import { createMiddleware, type Handler } from "../../server/middleware.js";
import type { Runtime } from "../../server/runtime.js";

export interface ServerSetup {
  /** Default: the demo. */
  recordings?: Recording[];
  /** Over `repos` (all the recordings'), a token, and open access. */
  options?: BurnlineOptions;
  /** A path to mount at in Express, or a function that builds the app around the handler. */
  mount?: string | ((handler: Handler) => RequestListener);
  runtime?: Runtime;
  /** Options for a new fake GitHub, or a running one to share; that one is not closed. */
  github?: FakeGitHubOptions | FakeGitHub;
}

export const TOKEN = "ghp_madeUpForTests0123456789abcdefghijkl";

/** Burnline in front of a fake GitHub. `url` includes a mount path and has no trailing slash; `logs` is what it logged. */
export async function startServer({ recordings, options = {}, mount, runtime, github: given }: ServerSetup = {}) {
  const { wallClock = Date.now, now = wallClock } = runtime ?? {};
  const served = recordings ?? demoRecordings(now());
  const isShared = given !== undefined && "url" in given;
  const github = isShared ? given : await startFakeGitHub(served, { now, wallClock, ...given });
  const logs: string[] = [];
  const log = (details: object, message: string) => void logs.push(JSON.stringify({ ...details, message }));
  const { authorize, logger = { info: log, warn: log, error: log }, proxy, ...keys } = options;
  const defaults = { repos: served.map(({ repo }) => repo.full_name), token: TOKEN, access: "open" };
  const config = parseConfig({ ...defaults, apiUrl: github.url, ...keys });
  const handler = createMiddleware(config, { authorize, logger, proxy, ...runtime });

  const app = typeof mount === "string" ? (await import("express")).default().use(mount, handler) : mount?.(handler);
  const server = createServer(app ?? handler);
  await once(server.listen({ port: 0, host: "127.0.0.1", backlog: 4096 }), "listening");
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    url: origin + (typeof mount === "string" ? mount.replace(/\/$/, "") : ""),
    origin,
    github,
    handler,
    logs,
    async close() {
      await handler.close();
      server.close();
      server.closeAllConnections();
      if (!isShared) await github.close();
    },
  };
}
