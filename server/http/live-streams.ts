import type { ServerResponse } from "node:http";
import { BurnlineError } from "../../shared/errors.js";
import { type Clock, stopping } from "../base/clock.js";
import { LIMITS } from "../base/limits.js";
import type { Headers } from "./headers.js";
import { writeHead } from "./responder.js";

/** Below the idle limits of common proxies. */
const HEARTBEAT_MS = 20_000;
/** A client that leaves this much unread is taken to have gone. */
const MAX_UNSENT_BYTES = 16_384;

/** The open server-sent event streams. */
export class LiveStreams {
  readonly #open = new Set<ServerResponse>();
  #stopHeartbeat: (() => void) | undefined;
  #isClosed = false;

  constructor(private readonly clock: Clock) {}

  get count(): number {
    return this.#open.size;
  }

  checkCapacity(): void {
    if (this.#isClosed) throw stopping();
    if (this.#open.size < LIMITS.liveConnections) return;
    const message = `This server has its limit of ${LIMITS.liveConnections} live connections. Poll instead, or add a replica.`;
    throw new BurnlineError("too_many_connections", message, { status: 503, retryAt: this.clock.now() + 30_000 });
  }

  /** `subscribe` is given a function that sends a message, and returns a function that unsubscribes. */
  open(response: ServerResponse, headers: Headers, subscribe: (send: (data: string) => void) => () => void): void {
    const request = response.req;
    this.checkCapacity();
    if (request.socket.destroyed) return;
    writeHead(response, 200, {
      ...headers,
      "Content-Type": "text/event-stream; charset=utf-8",
      // Compression middleware and nginx would otherwise hold messages back until a buffer is full.
      "Cache-Control": "private, no-cache, no-transform",
      "X-Accel-Buffering": "no",
    });
    if (request.method === "HEAD") return void response.end();
    request.socket.setTimeout(0);
    // The delay is random, so that a restart does not bring every viewer back in the same instant.
    write(response, `retry: ${2000 + Math.floor(Math.random() * 3000)}\n\n`);
    const unsubscribe = subscribe((data) => write(response, `data: ${data}\n\n`));
    if (this.#open.add(response).size === 1) this.#scheduleHeartbeat();
    response.once("close", () => {
      unsubscribe();
      this.#open.delete(response);
      if (this.#open.size === 0) this.#stopHeartbeat?.();
    });
  }

  close(): void {
    this.#isClosed = true;
    for (const response of this.#open) response.end();
  }

  #scheduleHeartbeat(): void {
    this.#stopHeartbeat = this.clock.after(HEARTBEAT_MS, () => {
      for (const response of this.#open) write(response, ":\n\n");
      this.#scheduleHeartbeat();
    });
  }
}

function write(response: ServerResponse, text: string): void {
  if (response.writableLength > MAX_UNSENT_BYTES) response.destroy();
  else if (!response.writableEnded) response.write(text);
}
