import { LRUCache } from "lru-cache";
import { BurnlineError } from "../../shared/errors.js";
import { explainFailure } from "../../shared/github/failure.js";
import { graphqlUrl } from "../../shared/github/fetch.js";
import { retryStray401 } from "../../shared/github/send.js";
import { Semaphore } from "../../shared/semaphore.js";
import type { Clock } from "../base/clock.js";
import { LIMITS } from "../base/limits.js";
import type { GitHubReply } from "../github/transport.js";
import { type Session, sessionEnded } from "./session.js";
import { throttle } from "./throttle.js";

/** One call to GitHub, through the configured proxy. It follows no redirect. */
export type Send = (
  url: string,
  init: { method?: "GET" | "POST" | "DELETE"; headers: Record<string, string>; body?: string; deadline?: number },
) => Promise<GitHubReply>;

/** With the burst, this stays under the 5,000 calls an hour that GitHub gives an account for all its tools. */
const BURST = 300;
const REFILL_MS = 1500;
/** So that one viewer cannot take every connection. */
const CALLS_AT_ONCE = 6;
const REDIRECTS = new Set([301, 302, 307, 308]);

/** It names no repo, as the viewer may have no right to that name. */
export function accessUnknown(cause: string, retryAt?: number): BurnlineError {
  const message = `Burnline cannot tell what your GitHub account may see, so it shows nothing. ${cause}`;
  return new BurnlineError("access_unknown", message, { status: 503, temporary: true, retryAt });
}

export const MALFORMED = "GitHub's reply made no sense. Try again shortly.";
export const RATE_LIMITED = "Your account has used up its rate limit at GitHub. Try again later.";

/** Calls GitHub with viewers' tokens. It shares no queue, quota or cache with the server's own client. */
export class ViewerClient {
  readonly #spend: (userId: string) => void;
  /** By account, when GitHub's rate limit ends. */
  readonly #pausedUntil = new LRUCache<string, number>({ max: 10_000 });
  readonly #queues = new LRUCache<string, Semaphore>({ max: 10_000, memoMethod: () => new Semaphore(CALLS_AT_ONCE) });

  constructor(
    private readonly apiUrl: string,
    private readonly send: Send,
    private readonly clock: Clock,
    /** GitHub no longer takes the session's token. */
    private readonly onRejected: (session: Session) => void,
  ) {
    this.#spend = throttle(BURST, REFILL_MS, "You have asked about too many repositories.", clock);
  }

  /** A reply with status 200, or null where GitHub refuses the viewer. It throws if that cannot be told. */
  async get(session: Session, path: string): Promise<GitHubReply | null> {
    let url = this.apiUrl + path;
    for (let hops = 0; hops <= LIMITS.redirects; hops++) {
      const reply = await this.#call(session, url);
      if (!reply || reply.status === 200) return reply;
      url = URL.parse(reply.headers.get("location") ?? "", url)?.href ?? "";
      if (!url.startsWith(`${this.apiUrl}/`)) break;
    }
    throw accessUnknown("GitHub redirected to where Burnline does not follow. Check apiUrl.");
  }

  query(session: Session, query: string, variables: object): Promise<GitHubReply | null> {
    return this.#call(session, graphqlUrl(this.apiUrl), JSON.stringify({ query, variables }));
  }

  async #call(session: Session, url: string, body?: string): Promise<GitHubReply | null> {
    const send = (): Promise<GitHubReply> => this.#send(session, url, body);
    const reply = await retryStray401(send, (ms) => this.clock.sleep(ms));
    if (reply.status === 200 || REDIRECTS.has(reply.status)) return reply;
    if (reply.status === 401) {
      this.onRejected(session);
      throw sessionEnded();
    }
    const error = explainFailure({ ...reply, subject: "your account", now: this.clock.now() });
    if (error.accessGone) return null;
    if (error.code !== "rate_limited") throw accessUnknown(error.message);
    this.#pausedUntil.set(session.userId, error.retryAt ?? 0);
    throw accessUnknown(RATE_LIMITED, error.retryAt);
  }

  async #send({ userId, token }: Session, url: string, body?: string): Promise<GitHubReply> {
    const until = this.#pausedUntil.get(userId) ?? 0;
    if (this.clock.now() < until) throw accessUnknown(RATE_LIMITED, until);
    this.#spend(userId);
    const headers = { authorization: `Bearer ${token}`, ...(body && { "content-type": "application/json" }) };
    const deadline = this.clock.now() + LIMITS.callMs;
    const call = (): Promise<GitHubReply> => this.send(url, { method: body ? "POST" : "GET", headers, body, deadline });
    return this.#queues
      .memo(userId)
      .run(call)
      .catch((error: unknown) => {
        throw error instanceof BurnlineError ? accessUnknown(error.message) : error;
      });
  }
}
