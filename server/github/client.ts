import { LRUCache } from "lru-cache";
import { BurnlineError } from "../../shared/errors.js";
import { explainFailure, rateLimited } from "../../shared/github/failure.js";
import { type Fetch, graphqlUrl } from "../../shared/github/fetch.js";
import type { Clock } from "../base/clock.js";
import { LIMITS } from "../base/limits.js";
import type { Config } from "../config/config.js";
import { type Credential, Credentials } from "./credentials.js";
import { PortableEtags } from "./portable-etags.js";
import { type PriorityOption, priorityOf } from "./priority.js";
import type { Spender } from "./quota.js";
import { createScope, type Scope } from "./scope.js";
import { type CallObserver, type GitHubReply, type ProxyOptions, Transport } from "./transport.js";

interface Call {
  /** `owner/name` or `owner`. It chooses the credential, and names the call in messages. */
  readonly subject: string;
  /** A path below `apiUrl`, or a whole URL below it. */
  readonly url: string;
  readonly etag?: string | null;
  /** Default: `waiting`. */
  readonly priority?: PriorityOption;
  /** Someone is waiting for a first chart, so the call may use the quota's reserve. */
  readonly mayUseReserve?: boolean;
  /** Is given a redirect's target, as a path below `apiUrl`, and throws if it may not be followed. */
  readonly checkRedirect?: (path: string) => Promise<void>;
}

interface ClientOptions {
  readonly proxy?: ProxyOptions;
  readonly observe?: CallObserver;
  /** The delay before each retry of a call that met a connection reset or a 5xx. */
  readonly retryMs: readonly number[];
  /** Is called when GitHub rate-limits a credential. */
  readonly onPause?: (credential: Credential, until: number) => void;
  /** A command's calls wait for their turn however long the queue is. */
  readonly isCommand?: boolean;
}

/** When a call times out, with its retries and redirects. Time in our own queue moves it later. */
interface Timeout {
  at: number;
}

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const REPO_PATH = /^(\/repos\/[^/]+\/[^/?]+|\/repositories\/\d+)(.*)$/;
const REMEMBER_MOVE_MS = 10 * 60_000;

/** The one way to GitHub: it adds the credential, keeps within the quota, and never leaves `apiUrl`. */
export class GitHubClient {
  readonly credentials: Credentials;
  readonly #transport: Transport;
  /** Each 301 of a renamed repo would cost quota, so its new path is remembered for a while. */
  readonly #moves: LRUCache<string, string>;
  readonly #appEtags = new PortableEtags();

  constructor(
    private readonly config: Config,
    private readonly clock: Clock,
    private readonly options: ClientOptions,
  ) {
    this.#transport = new Transport(clock, options.proxy, options.observe);
    this.credentials = new Credentials(config, this.#transport, clock, options.isCommand);
    this.#moves = new LRUCache({ max: 1000, ttl: REMEMBER_MOVE_MS, ttlResolution: 0, perf: clock });
  }

  /** `subject` is `owner/name` or `owner`. */
  scopeOf(subject: string): Scope {
    return createScope(subject, this.credentials.for(subject));
  }

  /** Obeys a rate limit that another replica ran into. */
  pause(credentialId: string, until: number): void {
    this.credentials
      .inUse()
      .find(({ id }) => id === credentialId)
      ?.quota.pause(rateLimited(until), until);
  }

  /** Returns GitHub's reply whatever its status, except that a 401 or a rate limit is thrown. */
  async get(call: Call): Promise<GitHubReply> {
    const credential = this.credentials.for(call.subject);
    if (credential.kind !== "app") return this.#getWithRetries(call, credential);
    return this.#appEtags.get(credential.id + call.url, call.etag, (etag) =>
      this.#getWithRetries({ ...call, etag }, credential),
    );
  }

  async #getWithRetries(call: Call, credential: Credential): Promise<GitHubReply> {
    const timeout = { at: this.clock.now() + LIMITS.callMs };
    const leftMs = (): number => timeout.at - this.clock.now();
    try {
      for (const waitMs of this.options.retryMs) {
        const leftBeforeMs = leftMs();
        const reply = await this.#follow(call, credential, timeout).catch((error: unknown) => {
          if (!(error instanceof BurnlineError && error.code === "unreachable")) throw error;
        });
        // A 5xx that was slow in coming would end in a timeout if it were tried again.
        const tookMs = leftBeforeMs - leftMs();
        if (reply && (reply.status < 500 || waitMs + tookMs > leftMs())) return reply;
        await this.clock.sleep(waitMs);
      }
      return await this.#follow(call, credential, timeout);
    } catch (error) {
      // Repeated bad attempts get even good credentials blocked.
      if (error instanceof BurnlineError && error.code === "bad_credentials") {
        credential.quota.pause(error, this.clock.now() + Math.min(Math.max(this.config.pollSeconds, 5), 60) * 1000);
      }
      throw error;
    }
  }

  /** Sends one of our own GraphQL queries. A 5xx is not retried, as the caller does better to ask for less. */
  async query(subject: string, body: string, priority?: PriorityOption): Promise<GitHubReply> {
    const credential = this.credentials.for(subject);
    const url = graphqlUrl(this.config.apiUrl);
    return this.#send({ subject, url, body, priority }, credential, url, { at: this.clock.now() + LIMITS.callMs });
  }

  /** This client as a `fetch` function, which is what the loader in shared/load takes. */
  fetchFor(subject: string, mayUseReserve: () => boolean, priority?: PriorityOption): Fetch {
    return async (url, { headers, body }) => {
      const etag = new Headers(headers).get("if-none-match");
      const reply = await (body
        ? this.query(subject, body, priority)
        : this.get({ subject, url, etag, priority, mayUseReserve: mayUseReserve() }));
      return { status: reply.status, headers: reply.headers, text: async () => reply.body };
    };
  }

  close(): Promise<void> {
    return this.#transport.close();
  }

  async #follow(call: Call, credential: Credential, timeout: Timeout): Promise<GitHubReply> {
    const { apiUrl } = this.config;
    const asked = this.#below(call.url.startsWith("/") ? apiUrl + call.url : call.url, apiUrl);
    const [, repo = "", rest = asked] = REPO_PATH.exec(asked) ?? [];
    let path = (this.#moves.get(repo) ?? repo) + rest;
    for (let hops = 0; hops <= LIMITS.redirects; hops++) {
      const reply = await this.#send(call, credential, apiUrl + path, timeout);
      if (!REDIRECTS.has(reply.status)) return reply;
      path = this.#below(reply.headers.get("location") ?? "", apiUrl + path);
      await call.checkRedirect?.(path);
      const moved = REPO_PATH.exec(path)?.[1];
      // A single issue also redirects when it alone was transferred.
      if (reply.status === 301 && repo && moved && !/^\/issues\/\d/.test(rest)) this.#moves.set(repo, moved);
    }
    throw badRedirect("too many times");
  }

  /** The path and query below `apiUrl`. A token goes nowhere else. */
  #below(address: string, base: string): string {
    const { apiUrl } = this.config;
    const href = URL.canParse(address, base) ? new URL(address, base).href : "";
    if (!href.startsWith(`${apiUrl}/`)) throw badRedirect("to an address outside apiUrl");
    return href.slice(apiUrl.length);
  }

  async #send(
    call: Call & { readonly body?: string },
    credential: Credential,
    url: string,
    timeout: Timeout,
    rejections = 0,
  ): Promise<GitHubReply> {
    const { subject, etag, body, mayUseReserve = false, priority = "waiting" } = call;
    const quota = body ? credential.graphqlQuota : credential.quota;
    const checkedSpender = (): Spender => {
      const spender = { mayUseReserve, priority: priorityOf(priority) };
      // A secondary rate limit or a rejected token holds for both APIs.
      credential.quota.throwIfPaused();
      quota.check(spender);
      return spender;
    };
    const token = await credential.token(subject);
    const request = {
      url: new URL(url),
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(etag && { "if-none-match": etag }),
        ...(body && { "content-type": "application/json" }),
      },
      ...(body && { method: "POST" as const, body }),
    };
    // The quota is checked before the queue, so that nobody waits to be refused, and again after it.
    checkedSpender();
    const queuedAt = this.clock.now();
    const { reply, error } = await credential.scheduler.run({ subject, url: request.url, priority }, async () => {
      timeout.at += this.clock.now() - queuedAt;
      const reply = await quota.spend(checkedSpender(), () =>
        this.#transport.send({ ...request, deadline: timeout.at }),
      );
      quota.update(reply);
      return { reply, error: reply.status < 400 ? null : this.#explain(reply, call, credential) };
    });
    const waitMs = reply.status === 401 ? credential.retryAfterRejection(token, rejections + 1) : null;
    if (waitMs !== null) {
      await this.clock.sleep(waitMs);
      return this.#send(call, credential, url, timeout, rejections + 1);
    }
    if (error && (error.retryAt !== undefined || reply.status === 401)) throw error;
    return reply;
  }

  /** If the failure is a rate limit, this also pauses the credential, before the next queued call can be sent. */
  #explain(
    reply: GitHubReply,
    { subject, body }: Call & { readonly body?: string },
    credential: Credential,
  ): BurnlineError {
    const now = this.clock.now();
    const error = explainFailure({ ...reply, subject, now });
    if (error.retryAt === undefined) return error;
    const quota = body ? credential.graphqlQuota : credential.quota;
    const isUsedUp = reply.headers.get("x-ratelimit-remaining") === "0";
    const namesTime = reply.headers.get("retry-after") || isUsedUp;
    // A reset time that seems past is due to clock skew.
    const until = Math.max(error.retryAt, now + (namesTime ? 1000 : quota.nextDefaultPauseMs()));
    const isGraphqlOnly = body && (isUsedUp || reply.status >= 500);
    (isGraphqlOnly ? quota : credential.quota).pause(error, until);
    if (!isGraphqlOnly) this.options.onPause?.(credential, until);
    return error;
  }
}

function badRedirect(how: string): BurnlineError {
  const message = `GitHub redirected ${how}, which Burnline does not follow. Check that apiUrl is the API's own address.`;
  return new BurnlineError("bad_redirect", message, { status: 502, temporary: true });
}
