import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { type Dispatcher, EnvHttpProxyAgent } from "undici";
import { BurnlineError } from "../../shared/errors.js";
import { malformedReply, proxyRefused, unreachable } from "../../shared/github/failure.js";
import { type Clock, stopping } from "../base/clock.js";
import { LIMITS } from "../base/limits.js";

export interface GitHubReply {
  readonly status: number;
  readonly headers: { get(name: string): string | null };
  readonly body: string;
  /** Epoch milliseconds. */
  readonly receivedAt: number;
}

/** An HTTP proxy to reach GitHub through. */
export interface ProxyOptions {
  readonly httpProxy?: string;
  readonly httpsProxy?: string;
  readonly noProxy?: string;
}

interface GitHubRequest {
  readonly url: URL;
  readonly method?: "GET" | "POST" | "DELETE";
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string;
  /** Epoch milliseconds. */
  readonly deadline: number;
}

/** Is called for every request that was sent, with status 0 when no reply came. */
export type CallObserver = (status: number, seconds: number) => void;

const HEADERS = {
  accept: "application/vnd.github+json",
  "accept-encoding": "gzip",
  "user-agent": "burnline",
  "x-github-api-version": "2022-11-28",
};
const gunzipAsync = promisify(gunzip);

/** Single HTTP calls, bounded in time and size. */
export class Transport {
  readonly #dispatcher: Dispatcher;

  constructor(
    private readonly clock: Clock,
    { httpProxy = "", httpsProxy = "", noProxy = "" }: ProxyOptions = {},
    private readonly observe?: CallObserver,
  ) {
    // Empty strings keep undici from reading the environment by itself.
    const proxy = { httpProxy, httpsProxy, noProxy };
    this.#dispatcher = new EnvHttpProxyAgent({ ...proxy, maxResponseSize: LIMITS.replyBytes });
  }

  send(request: GitHubRequest): Promise<GitHubReply> {
    const abort = new AbortController();
    // Rejecting here, not by way of the signal, also covers a call that is still connecting.
    return new Promise((resolve, reject) => {
      const giveUp = (error: () => BurnlineError) => (): void => {
        reject(error());
        abort.abort();
      };
      const cancel = this.clock.after(request.deadline - this.clock.now(), giveUp(timedOut), giveUp(stopping));
      this.#dispatch(request, abort.signal).finally(cancel).then(resolve, reject);
    });
  }

  close(): Promise<void> {
    return this.#dispatcher.destroy();
  }

  async #dispatch({ url, method = "GET", headers, body }: GitHubRequest, signal: AbortSignal): Promise<GitHubReply> {
    signal.throwIfAborted();
    const startedAt = performance.now();
    let status = 0;
    try {
      const target = { origin: url.origin, path: url.pathname + url.search, method, body, signal };
      const reply = await this.#dispatcher.request({ ...target, headers: { ...HEADERS, ...headers } });
      const get = (name: string): string | null => reply.headers[name.toLowerCase()]?.toString() ?? null;
      const sent = await reply.body.bytes();
      const isGzipped = sent.length > 0 && get("content-encoding") === "gzip";
      const bytes = isGzipped ? await gunzipAsync(sent, { maxOutputLength: LIMITS.replyBytes }) : sent;
      status = reply.statusCode;
      return { status, headers: { get }, body: new TextDecoder().decode(bytes), receivedAt: this.clock.now() };
    } catch (error) {
      throw explain(error as NodeJS.ErrnoException);
    } finally {
      this.observe?.(status, (performance.now() - startedAt) / 1000);
    }
  }
}

/** The error's text is searched, never repeated: it could quote a header or a proxy's password. */
function explain({ code: given, message: text }: NodeJS.ErrnoException): BurnlineError {
  const code = String(given);
  if (/proxy.*\(407\)/i.test(text)) return proxyRefused();
  const transient = { status: 502, temporary: true };
  if (code === "UND_ERR_RES_EXCEEDED_MAX_SIZE" || code === "ERR_BUFFER_TOO_LARGE") {
    const message = `GitHub's reply is larger than ${LIMITS.replyBytes / 2 ** 20} MB. Check apiUrl, or ask for fewer items a page.`;
    return new BurnlineError("reply_too_large", message, transient);
  }
  if (/CERT|UNABLE_TO_VERIFY/.test(code)) {
    const message = `GitHub's certificate is not trusted (${code}). For a private CA, name its file in NODE_EXTRA_CA_CERTS.`;
    return new BurnlineError("untrusted_certificate", message, transient);
  }
  if (code.startsWith("Z_")) return malformedReply("this request");
  return code.endsWith("TIMEOUT") ? timedOut() : unreachable();
}

function timedOut(): BurnlineError {
  const message = "GitHub did not answer in time. Try again shortly; if it lasts, check the network and apiUrl.";
  return new BurnlineError("timeout", message, { status: 504, temporary: true });
}
