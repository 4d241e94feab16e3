import { once } from "node:events";
import { type Dispatcher, EnvHttpProxyAgent, FormData, request } from "undici";
import type { Digest } from "../../shared/digest/digest.js";
import { BurnlineError } from "../../shared/errors.js";
import { type Clock, stopping } from "../base/clock.js";
import { errorCode } from "../base/error-code.js";
import { parseRecord } from "../base/json.js";
import type { DigestTarget } from "../config/digests.js";
import type { ProxyOptions } from "../github/transport.js";
import { type Chart, formatMessage, SERVICES, UPLOAD_NAME } from "./message.js";
import type { Service } from "./services/service.js";

const RETRY_MS = [500, 1500, 4000];
const TIMEOUT_MS = 20_000;
/** A longer wait is left to the caller, as the digest would by then be out of date. */
const MAX_WAIT_MS = 60_000;
const MAX_REPLY_BYTES = 2 ** 20;
/** The replies that can mean "I cannot fetch or take this image". */
const IMAGE_STATUSES = [400, 413, 415, 422];

interface Answer {
  readonly status: number;
  readonly retryAfter: string | undefined;
  readonly text: string;
}

/** Posts digests to chats. A webhook's address is a secret, so no error quotes it, or a library's message, or a reply. */
export class WebhookClient {
  readonly #dispatcher: Dispatcher;
  #isClosed = false;

  constructor(
    private readonly clock: Clock,
    { httpProxy = "", httpsProxy = "", noProxy = "" }: ProxyOptions = {},
    private readonly timeoutMs = TIMEOUT_MS,
  ) {
    // Empty strings keep undici from reading the environment by itself. It follows no redirect unless told to.
    this.#dispatcher = new EnvHttpProxyAgent({ httpProxy, httpsProxy, noProxy, maxResponseSize: MAX_REPLY_BYTES });
  }

  /**
   * Sends it without the chart if that cannot be made or is refused, and says so. Throws a BurnlineError, which is
   * `temporary` if it is safe and useful to try again. `stop` ends the retries, but not a post that has begun.
   */
  async send(
    { url, kind }: DigestTarget,
    digest: Digest,
    getChart: () => Promise<Chart | undefined>,
    stop?: AbortSignal,
  ): Promise<{ lacksChart: boolean }> {
    const chart = await getChart().catch(() => null);
    const service = SERVICES[kind];
    const address = new URL(url);
    for (const [name, value] of Object.entries(service.query ?? {})) address.searchParams.set(name, value);
    const delays = [...RETRY_MS];
    for (let image = chart ?? undefined; ; ) {
      if (stop?.aborted) throw stopping();
      try {
        const answer = await this.#post(service, address, formatMessage(service, digest, image), image);
        if (answer.status >= 200 && answer.status < 300) return { lacksChart: image !== chart };
        if (!image || !IMAGE_STATUSES.includes(answer.status)) throw refusal(service, answer, this.clock.now());
        image = undefined;
      } catch (error) {
        const delayMs = delays.shift();
        if (!(error instanceof BurnlineError && error.temporary) || delayMs === undefined) throw error;
        const waitMs = error.retryAt === undefined ? delayMs : error.retryAt - this.clock.now();
        if (waitMs > MAX_WAIT_MS) throw error;
        if (!stop?.aborted) await this.#wait(waitMs, stop);
      }
    }
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.#dispatcher.destroy();
  }

  async #wait(ms: number, stop: AbortSignal | undefined): Promise<void> {
    const ended = new AbortController();
    const stopped = stop ? [once(stop, "abort", { signal: ended.signal })] : [];
    await Promise.race([this.clock.sleep(ms), ...stopped]).finally(() => ended.abort());
  }

  async #post({ name }: Service, address: URL, message: object, chart: Chart | undefined): Promise<Answer> {
    const json = JSON.stringify(message);
    const isUpload = typeof chart === "object";
    const abort = new AbortController();
    const cancel = this.clock.after(this.timeoutMs, () => abort.abort());
    try {
      const reply = await request(address, {
        dispatcher: this.#dispatcher,
        method: "POST",
        headers: { "user-agent": "burnline", ...(!isUpload && { "content-type": "application/json" }) },
        body: isUpload ? multipart(json, chart) : json,
        signal: abort.signal,
        // Digests are hours apart, and an idle connection would keep the process alive.
        reset: true,
      });
      const text = await reply.body.text().catch(() => "");
      return { status: reply.statusCode, retryAfter: reply.headers["retry-after"]?.toString(), text };
    } catch (error) {
      if (abort.signal.aborted || this.#isClosed) {
        const text = `${name} did not answer. It may have posted the digest, so it is not sent again.`;
        throw new BurnlineError("digest_unconfirmed", text, { status: 504 });
      }
      const cause = /^[A-Z_]+$/.exec(errorCode(error))?.[0] ?? "no reply";
      const text = `${name} cannot be reached (${cause}). Check the network, the proxy and the digest's url.`;
      throw new BurnlineError("digest_unreachable", text, { status: 502, temporary: true });
    } finally {
      cancel();
    }
  }
}

function multipart(json: string, png: Buffer): FormData {
  const form = new FormData();
  form.set("payload_json", json);
  form.set("files[0]", new Blob([new Uint8Array(png)], { type: "image/png" }), UPLOAD_NAME);
  return form;
}

function refusal({ name }: Service, { status, retryAfter = "", text }: Answer, now: number): BurnlineError {
  // Slack's errors are bare words, such as channel_is_archived. Any other reply could echo the address.
  const answered = `${name} answered ${status}${/^[a-z]{2,15}(_[a-z]{2,15}){1,5}$/.test(text) ? ` (${text})` : ""}.`;
  const failure = (fix: string, details = {}): BurnlineError =>
    new BurnlineError("digest_refused", `${answered} ${fix}`, { status: 502, ...details });
  if (status === 429) {
    // The header holds seconds or a date. Discord's body has fractions of a second.
    const waits = [Number(retryAfter) * 1000, Number(parseRecord(text)?.retry_after) * 1000];
    const waitMs = Math.max(0, ...waits.filter(Number.isFinite)) || Date.parse(retryAfter) - now;
    const retryAt = waitMs > 0 ? now + waitMs : undefined;
    return failure("Its rate limit is reached. Send less to this webhook.", { temporary: true, retryAt });
  }
  if (status >= 500 || status === 408) return failure("The fault is on its side.", { temporary: true });
  if (status < 400) return failure("Redirects are not followed, so give the webhook's final address as the url.");
  return failure(
    IMAGE_STATUSES.includes(status)
      ? "Check the digest's kind."
      : "The webhook may have been removed. Make a new one, and set it as the digest's url.",
  );
}
