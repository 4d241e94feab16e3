import type { IncomingMessage, ServerResponse } from "node:http";
import { BurnlineError } from "../shared/errors.js";
import type { Config } from "./config/config.js";
import { Context } from "./context.js";
import { Exchange } from "./http/exchange.js";
import { answerPreflight, isPreflight } from "./http/preflight.js";
import type { Route } from "./routes/route.js";
import { createRouter } from "./routes/router.js";
import type { Runtime } from "./runtime.js";
import { createServices } from "./services.js";
import { stopping } from "./timers.js";

export type { Runtime };

export interface Handler {
  (request: IncomingMessage, response: ServerResponse, next?: () => void): void;
  /** Ends live streams at once, gives requests under way up to `graceMs`, then stops everything. */
  close(graceMs?: number): Promise<void>;
}

/** The whole server as one Connect handler. With no `next`, it answers unknown paths itself. */
export function createMiddleware(config: Config, runtime: Runtime = {}): Handler {
  const context = new Context(config, runtime);
  const services = createServices(context);
  const { site, gate, streams } = services;
  const findRoute = createRouter(services);
  const waiting = new Set<Promise<void>>();
  let closing: Promise<void> | undefined;

  // Nothing here is async, so a cached hit is answered in the turn of the event loop that its request came in.
  function serve(route: Route | undefined, exchange: Exchange): void | Promise<void> {
    if (!route) throw notFound();
    if (closing) throw stopping();
    const { method } = exchange.request;
    if (route.method ? method !== route.method : method !== "GET" && method !== "HEAD") {
      if (isPreflight(exchange)) return answerPreflight(exchange);
      const allow = route.method ?? "GET, HEAD";
      return exchange.fail(wrongMethod(allow), { Allow: allow });
    }
    const admission = route.isOpen ? undefined : gate.admit(exchange, route.repo);
    return admission ? admission.then(() => route.answer(exchange)) : route.answer(exchange);
  }

  function follow(answering: Promise<void>, exchange: Exchange): void {
    const startedAt = performance.now();
    const answered = answering
      .catch((error: unknown) => exchange.fail(error))
      .catch(context.logFailure)
      .then(() => {
        waiting.delete(answered);
        context.metrics.countWait((performance.now() - startedAt) / 1000);
      });
    waiting.add(answered);
  }

  function handle(request: IncomingMessage, response: ServerResponse, next?: () => void): void {
    const route = findRoute(request.url ?? "/");
    if (!route && next) {
      next();
      return;
    }
    const exchange = new Exchange(request, response, site);
    try {
      const answering = serve(route, exchange);
      if (answering) follow(answering, exchange);
    } catch (error) {
      exchange.fail(error);
    }
  }

  async function stop(graceMs: number): Promise<void> {
    streams.close();
    await context.timers.within(graceMs, Promise.all(waiting));
    await context.close();
  }

  return Object.assign(handle, {
    close(graceMs = 0) {
      closing ??= stop(graceMs);
      return closing;
    },
  });
}

const notFound = (): BurnlineError =>
  new BurnlineError(
    "no_such_route",
    "There is nothing at this address. The page is at /, data under /api/OWNER/NAME/.",
    {
      status: 404,
    },
  );

const wrongMethod = (allow: string): BurnlineError =>
  new BurnlineError("method_not_allowed", `This address does not take that method. Use ${allow}.`, { status: 405 });
