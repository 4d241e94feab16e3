import type { IncomingMessage, ServerResponse } from "node:http";
import { BurnlineError } from "../../shared/errors.js";
import { admit } from "../access/admit.js";
import { ANONYMOUS, andThen, type Guard, type MaybePromise, type Viewer } from "../access/viewer.js";
import { stopping } from "../base/clock.js";
import type { ErrorLog } from "../base/error-log.js";
import { LIMITS } from "../base/limits.js";
import type { Metrics } from "../base/metrics.js";
import type { Cors } from "../http/cors.js";
import type { Responder } from "../http/responder.js";
import type { FastPath } from "./fast-path.js";
import type { Route, RouteHandler } from "./route.js";
import type { Match } from "./router.js";

interface Dependencies {
  readonly guards: readonly Guard[];
  readonly fastPath: FastPath;
  readonly cors: Cors;
  readonly responder: Responder;
  readonly metrics: Metrics;
  readonly errorLog: ErrorLog;
}

/**
 * Takes every request through the same steps: find the route, run the guards, try the cache, run the handler.
 * No method on the way of a cached hit is `async`, so it is answered in the turn of the event loop in which it arrived.
 */
export class Dispatcher {
  readonly #pending = new Set<Promise<void>>();
  #isDraining = false;

  constructor(private readonly deps: Dependencies) {}

  /** A URL that is not ours goes to `next`, or without one gets a 404. */
  dispatch(request: IncomingMessage, response: ServerResponse, next?: () => void): void {
    const match = this.deps.fastPath.match(request.url ?? "/");
    if (!match && next) {
      next();
      return;
    }
    try {
      const answering = this.#answer(request, response, match);
      if (answering) this.#track(answering, request, response);
    } catch (error) {
      this.deps.responder.sendError(request, response, error);
    }
  }

  /** Refuses further requests, and resolves when those in flight have been answered. */
  drain(): Promise<unknown> {
    this.#isDraining = true;
    return Promise.all(this.#pending);
  }

  #answer(request: IncomingMessage, response: ServerResponse, match: Match | undefined): MaybePromise<void> {
    if (!match) throw notFound();
    if (this.#isDraining) throw stopping();
    const method = request.method === "HEAD" ? "GET" : request.method;
    const route = match.routes.find((each) => each.method === method);
    if (!route) return this.#answerOtherMethod(request, response, match);
    if ((request.url ?? "").length > LIMITS.urlLength) throw urlTooLong();
    if (route.signedOut) return this.#answerEitherWay(request, response, match, route, route.signedOut);
    return this.#answerAdmitted(request, response, match, route);
  }

  async #answerEitherWay(
    request: IncomingMessage,
    response: ServerResponse,
    match: Match,
    route: Route,
    signedOut: RouteHandler,
  ): Promise<void> {
    try {
      await this.#answerAdmitted(request, response, match, route);
    } catch (error) {
      if (!(error instanceof BurnlineError && error.code === "sign_in_required")) throw error;
      this.deps.responder.send(request, response, await signedOut.handle(match.url, ANONYMOUS, request));
    }
  }

  #answerAdmitted(request: IncomingMessage, response: ServerResponse, match: Match, route: Route): MaybePromise<void> {
    const { fastPath, responder } = this.deps;
    return andThen(this.#admit(request, route, match), (viewer) => {
      // A `repo` route is admitted only if its URL has a repo, so its handler's narrower type holds.
      const handler = route.handler as RouteHandler;
      if (fastPath.trySend(request, response, match, handler, viewer)) return;
      return andThen(handler.handle(match.url, viewer, request), (reply) => responder.send(request, response, reply));
    });
  }

  #admit(request: IncomingMessage, { access }: Route, { url }: Match): MaybePromise<Viewer> {
    if (access === "public") return ANONYMOUS;
    return admit(this.deps.guards, request, access === "repo" ? url.repo?.name : null);
  }

  #answerOtherMethod(request: IncomingMessage, response: ServerResponse, { routes }: Match): void {
    const { cors, responder } = this.deps;
    const preflight = cors.answerPreflight(request);
    const allow = routes.map(({ method }) => (method === "GET" ? "GET, HEAD" : method)).join(", ");
    if (preflight) responder.send(request, response, preflight);
    else responder.sendError(request, response, wrongMethod(allow), { Allow: allow });
  }

  #track(answering: Promise<void>, request: IncomingMessage, response: ServerResponse): void {
    const { responder, errorLog, metrics } = this.deps;
    const startedAt = performance.now();
    const answered = answering
      .catch((error: unknown) => responder.sendError(request, response, error))
      .catch((error: unknown) => errorLog.failure(error))
      .then(() => {
        this.#pending.delete(answered);
        metrics.countWait((performance.now() - startedAt) / 1000);
      });
    this.#pending.add(answered);
  }
}

function notFound(): BurnlineError {
  const message = "There is nothing at this address. The page is at /, data under /api/OWNER/NAME/.";
  return new BurnlineError("no_such_route", message, { status: 404 });
}

function wrongMethod(allow: string): BurnlineError {
  const message = `This address does not take that method. Use ${allow}.`;
  return new BurnlineError("method_not_allowed", message, { status: 405 });
}

function urlTooLong(): BurnlineError {
  const message = `The URL is longer than ${LIMITS.urlLength} characters. Move long lists, such as holidays, to the config.`;
  return new BurnlineError("url_too_long", message, { status: 414 });
}
