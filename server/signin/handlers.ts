import type { IncomingMessage } from "node:http";
import { BurnlineError } from "../../shared/errors.js";
import { type Guard, UNRESTRICTED } from "../access/viewer.js";
import type { Clock } from "../base/clock.js";
import type { ErrorLog } from "../base/error-log.js";
import type { Metrics } from "../base/metrics.js";
import type { Config } from "../config/config.js";
import { baseUrlOf, callerOf, slashRedirect } from "../http/address.js";
import type { Reply } from "../http/reply.js";
import { checkSameOrigin } from "../http/same-origin.js";
import type { RouteHandler } from "../router/route.js";
import { readNext } from "./addresses.js";
import type { Attempt, Attempts } from "./attempts.js";
import { explainRefusal, unknownAttempt } from "./failures.js";
import type { OAuthApp } from "./oauth.js";
import { Pages } from "./pages.js";
import type { Revocations } from "./revocations.js";
import type { Sessions } from "./sessions.js";
import { throttle } from "./throttle.js";

interface Dependencies {
  readonly config: Config;
  /** These routes are public, so they check the Host header themselves. */
  readonly checkHost: Guard | undefined;
  readonly app: OAuthApp;
  readonly attempts: Attempts;
  readonly sessions: Sessions;
  readonly revocations: Revocations;
  readonly metrics: Metrics;
  readonly errorLog: ErrorLog;
  readonly clock: Clock;
}

export type SignInHandlers = Readonly<Record<"toLogin" | "login" | "callback" | "logout", RouteHandler>>;

/** For one address, which may be a whole office's. */
const SIGN_IN_BURST = 100;
const SIGN_IN_REFILL_MS = 1000;
const LOGOUT_WAIT_MS = 3000;
const NO_STORE = { "Cache-Control": "private, no-store" };

export function signInHandlers(deps: Dependencies): SignInHandlers {
  const { config, checkHost, app, attempts, sessions, revocations, metrics, errorLog, clock } = deps;
  const pages = new Pages(config.allowedOrigins);
  const spend = throttle(SIGN_IN_BURST, SIGN_IN_REFILL_MS, "Too many sign-ins came from your address.", clock);
  const callbackUrlOf = (request: IncomingMessage): string => `${baseUrlOf(request, config)}/auth/callback`;

  const route = (handle: (query: URLSearchParams, request: IncomingMessage) => Promise<Reply>): RouteHandler => ({
    async handle({ search }, _viewer, request) {
      await checkHost?.(request, UNRESTRICTED);
      return handle(new URLSearchParams(search), request);
    },
  });

  /** A person is reading, so an error is a page. */
  function failurePage(error: unknown, next = ""): Reply {
    if (!(error instanceof BurnlineError)) throw error;
    metrics.countError(error.code);
    if (error.status >= 500) errorLog.failure(error);
    return pages.failure(error, next);
  }

  async function begin(query: URLSearchParams, request: IncomingMessage, next: string): Promise<Reply> {
    const { attempt, cookies } = await attempts.begin(request, next);
    const choosesAccount = query.get("prompt") === "select_account";
    return redirect(await app.authorizeUrl(attempt, callbackUrlOf(request), choosesAccount), cookies);
  }

  async function finish(query: URLSearchParams, request: IncomingMessage, attempt: Attempt): Promise<Reply> {
    spend(callerOf(request, config));
    if (!(await attempts.use(attempt))) throw unknownAttempt();
    const { token, tokenMs } = await app.exchange(query, attempt, callbackUrlOf(request));
    const cookie = await sessions.start(request, { token, ...(await app.identify(token)) }, tokenMs);
    return redirect(`${baseUrlOf(request, config)}/${attempt.next}`, [cookie]);
  }

  async function callback(query: URLSearchParams, request: IncomingMessage): Promise<Reply> {
    const attempt = await attempts.find(request, query.get("state") ?? "");
    const refusal = query.get("error");
    // GitHub reports a wrong callback URL to the registered one, where the browser may have no cookie of ours.
    if (!attempt) throw refusal ? explainRefusal(refusal, callbackUrlOf(request)) : unknownAttempt();
    const reply = await finish(query, request, attempt).catch((error: unknown) => failurePage(error, attempt.next));
    return { ...reply, cookies: [...(reply.cookies ?? []), attempts.clearCookie(request, attempt)] };
  }

  async function revokeToken(token: string): Promise<void> {
    const message = "GitHub did not revoke the token of a viewer who signed out. If it lasts, check the client secret.";
    if (!(await app.revoke(token))) errorLog.warn("token_not_revoked", message);
  }

  return {
    // The address is relative, so that it holds behind any proxy. A browser carries its # along.
    toLogin: { handle: (_url, _viewer, request) => redirect(slashRedirect(request) ?? "./auth/login") },
    login: route(async (query, request) => {
      if (!query.has("next") && isNavigation(request)) return pages.signIn();
      const next = readNext(query.get("next") ?? "", baseUrlOf(request, config));
      return begin(query, request, next).catch((error: unknown) => failurePage(error, next));
    }),
    callback: route((query, request) => callback(query, request).catch(failurePage)),
    logout: route(async (_query, request) => {
      checkSameOrigin(request, config);
      const { session } = (await sessions.find(request)) ?? {};
      const work = session ? [revocations.add(session.id, session.expiresAt), revokeToken(session.token)] : [];
      await clock.within(LOGOUT_WAIT_MS, Promise.all(work));
      return { status: 204, headers: NO_STORE, cookies: [sessions.clearCookie(request)] };
    }),
  };
}

function redirect(location: string, cookies?: readonly string[]): Reply {
  return { status: 302, headers: { ...NO_STORE, Location: location }, cookies, body: Buffer.alloc(0) };
}

/** Whether a browser is opening a page. Over plain HTTP it sends only the second header. */
function isNavigation({ headers }: IncomingMessage): boolean {
  return headers["sec-fetch-mode"] === "navigate" || headers["upgrade-insecure-requests"] === "1";
}
