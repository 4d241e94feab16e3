import type { IncomingMessage, ServerResponse } from "node:http";
import { BurnlineError } from "../shared/errors.js";
import type { Logger } from "./base/log.js";
import { hasCredentials, parseConfig } from "./config/config.js";
import type { Options } from "./config/options.js";
import { createMiddleware } from "./middleware.js";
import type { Runtime } from "./runtime.js";

export type { AppOptions, DigestOptions, ProjectOptions, RepoOptions, ViewOptions } from "./config/options.js";
export type { Logger };

/** The config keys, and what only code can give. `Request` is your framework's request type. */
export interface BurnlineOptions<Request extends IncomingMessage = IncomingMessage> extends Options {
  /**
   * Says whether a request may see a repo. It is asked before any cache, and for each repo of a list. `repo` is
   * null on routes without one, such as the page. It is spelled as in `repos`; under `owner/*`, the name is in lower case.
   * For a project it is asked about `projects/owner/N`, and then about the repo of each item.
   */
  readonly authorize?: (request: Request, repo: string | null) => boolean | Promise<boolean>;
  /** A pino logger, or any with its `info`, `warn` and `error`. Default: JSON lines on stderr. */
  readonly logger?: Logger;
  /** An HTTP proxy to reach GitHub through. The middleware does not read `HTTPS_PROXY` by itself. */
  readonly proxy?: { readonly httpProxy?: string; readonly httpsProxy?: string; readonly noProxy?: string };
}

/** Middleware for Express and Connect. Paths that are not its own go to `next()`. */
export interface Burnline<Request extends IncomingMessage = IncomingMessage> {
  (request: Request, response: ServerResponse, next?: () => void): void;
  /** Ends live streams, timers and connections. */
  close(): Promise<void>;
}

/**
 * Makes the middleware. It throws at once if an option is wrong, and reads neither config files nor the environment.
 *
 * @example
 * app.use("/burndown", burnline({ repos: ["acme/app"], token, access: { password } }));
 */
export function burnline<Request extends IncomingMessage = IncomingMessage>(
  options: BurnlineOptions<Request> = {},
): Burnline<Request> {
  const { authorize, logger, proxy, ...keys } = options;
  const config = parseConfig(keys);
  if (authorize !== undefined && typeof authorize !== "function") {
    throw badOption("authorize must be a function such as (req, repo) => Boolean(req.user).");
  }
  if (
    logger !== undefined &&
    !(["info", "warn", "error"] as const).every((level) => typeof logger?.[level] === "function")
  ) {
    throw badOption("logger must have the methods info, warn and error. Pass a pino logger, or console.");
  }
  if (hasCredentials(config) && config.access === null && !authorize) {
    throw badOption(
      'With credentials, Burnline would show private repositories to anyone who can reach it. Give access: { github } or { password }, or authorize(req, repo), or access: "open" if your app already guards this path.',
    );
  }
  const handler = createMiddleware(config, { authorize: authorize as Runtime["authorize"], logger, proxy });
  const middleware = (request: Request, response: ServerResponse, next?: () => void): void =>
    handler(request, response, next);
  return Object.assign(middleware, { close: () => handler.close() });
}

const badOption = (message: string): BurnlineError => new BurnlineError("bad_option", message, { status: 500 });
