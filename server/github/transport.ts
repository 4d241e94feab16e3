import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { type Dispatcher, EnvHttpProxyAgent } from "undici";
import { BurnlineError } from "../../shared/errors.js";
import { malformedReply, unreachable } from "../../shared/github/failure.js";
import { Semaphore } from "../../shared/semaphore.js";
import { LIMITS } from "../limits.js";
import type { Runtime } from "../runtime.js";
import { stopping, type Timers } from "../timers.js";

export interface Reply {
  readonly status: number;
  readonly headers: { get(name: string): string | null };
  readonly body: string;
}

export interface Sending {
  readonly url: URL;
  readonly method?: "GET" | "POST";
  readonly headers: Readonly<Record<string, string>>;
  /** Epoch milliseconds. Time in the queue counts, so a hang cannot pile callers up behind it. */
  readonly deadline: number;
  /** Is handed the call when its turn has come, and may still refuse it. */
  readonly through: (call: () => Promise<Reply>) => Promise<Reply>;
}

/** Hears of every call that left, with status 0 when no reply came. */
export type CallObserver = (status: number, seconds: number) => void;

const HEADERS = {
  accept: "application/vnd.github+json",
  "accept-encoding": "gzip",
  "user-agent": "burnline",
  "x-github-api-version": "2022-11-28",
};
const unpack = promisify(gunzip);

/** Single HTTP calls, bounded in number, time and size. */
export class Transport {
  readonly #dispatcher: Dispatcher;
  readonly #slots = new Semaphore(LIMITS.concurrentCalls);

  constructor(
    private readonly timers: Timers,
    { httpProxy = "", httpsProxy = "", noProxy = "" }: Runtime["proxy"] = {},
    private readonly observe?: CallObserver,
  ) {
    // Empty strings keep undici from reading the environment by itself.
    const proxy = { httpProxy, httpsProxy, noProxy };
    this.#dispatcher = new EnvHttpProxyAgent({ ...proxy, maxResponseSize: LIMITS.replyBytes });
  }

  send(sending: Sending): Promise<Reply> {
    const abort = new AbortController();
    // Rejecting here, not by way of the signal, also covers a call that is still queued or connecting.
    return new Promise((resolve, reject) => {
      const giveUp = (error: () => BurnlineError) => (): void => {
        reject(error());
        abort.abort();
      };
      const cancel = this.timers.after(sending.deadline - Date.now(), giveUp(timedOut), giveUp(stopping));
      this.#slots
        .run(() => sending.through(() => this.#exchange(sending, abort.signal)))
        .finally(cancel)
        .then(resolve, reject);
    });
  }

  close(): Promise<void> {
    return this.#dispatcher.destroy();
  }

  async #exchange({ url, method = "GET", headers }: Sending, signal: AbortSignal): Promise<Reply> {
    signal.throwIfAborted();
    const startedAt = performance.now();
    let status = 0;
    try {
      const target = { origin: url.origin, path: url.pathname + url.search, method, signal };
      const reply = await this.#dispatcher.request({ ...target, headers: { ...HEADERS, ...headers } });
      const get = (name: string): string | null => reply.headers[name.toLowerCase()]?.toString() ?? null;
      const sent = await reply.body.bytes();
      const isPacked = sent.length > 0 && get("content-encoding") === "gzip";
      const bytes = isPacked ? await unpack(sent, { maxOutputLength: LIMITS.replyBytes }) : sent;
      status = reply.statusCode;
      return { status, headers: { get }, body: new TextDecoder().decode(bytes) };
    } catch (error) {
      throw explain(String((error as NodeJS.ErrnoException).code));
    } finally {
      this.observe?.(status, (performance.now() - startedAt) / 1000);
    }
  }
}

/** Only the error's code is read: its text could quote a header or a proxy's password. */
function explain(code: string): BurnlineError {
  const passing = { status: 502, temporary: true };
  if (code === "UND_ERR_RES_EXCEEDED_MAX_SIZE" || code === "ERR_BUFFER_TOO_LARGE") {
    const message = `GitHub's reply is larger than ${LIMITS.replyBytes / 2 ** 20} MB. Check apiUrl, or ask for fewer items a page.`;
    return new BurnlineError("reply_too_large", message, passing);
  }
  if (/CERT|UNABLE_TO_VERIFY/.test(code)) {
    const message = `GitHub's certificate is not trusted (${code}). For a private CA, name its file in NODE_EXTRA_CA_CERTS.`;
    return new BurnlineError("untrusted_certificate", message, passing);
  }
  if (code.startsWith("Z_")) return malformedReply("this request");
  return code.endsWith("TIMEOUT") ? timedOut() : unreachable();
}

function timedOut(): BurnlineError {
  const message = "GitHub did not answer in time. Try again shortly; if it lasts, check the network and apiUrl.";
  return new BurnlineError("timeout", message, { status: 504, temporary: true });
}
