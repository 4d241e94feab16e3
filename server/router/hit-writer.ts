// The part of the fast path that writes. It is the only code that uses private fields of Node's ServerResponse.
import { ServerResponse } from "node:http";
import type { Headers } from "../http/headers.js";
import { writeHead } from "../http/responder.js";

/** As in Node 20 to 24. If a later one has no `_header`, every hit is written the ordinary way. */
interface NodeResponse extends ServerResponse {
  /** The status line and headers as text, once `writeHead` has run. */
  _header?: string | null;
  _headerSent?: boolean;
  _keepAliveTimeout?: number;
  _maxRequestsPerSocket?: number;
}

/** A reply as Node wrote it for one hit, to be repeated for the batch's other hits on it. */
interface Template {
  readonly head: string;
  readonly keepAliveMs: number | undefined;
  /** Head and body. */
  bytes?: Buffer;
}

interface Hit {
  readonly response: NodeResponse;
  readonly body: Buffer | undefined;
  readonly template?: Template;
}

/** Joining a larger body to its head costs more than it saves. */
const MAX_TEMPLATE_BYTES = 2 ** 16;
const { end: nodeEnd, write: nodeWrite, writeHead: nodeWriteHead } = ServerResponse.prototype;

/**
 * Writes cached hits together, once this turn of the event loop has read all its requests. Writing between reads
 * wakes the receiving side for each reply, which under load costs more than all the rest of a hit.
 */
export class HitWriter {
  #batch: Hit[] = [];
  /** Kept for one batch only, so that `Date` stays true. */
  readonly #templates = new Map<Headers, Template>();
  #lastJoined: { head: string; body: Buffer; bytes: Buffer } | undefined;

  /** The same `headers` object must always come with the same body, or with none for HEAD. */
  send(response: NodeResponse, headers: Headers, body: Buffer | undefined): void {
    // A host app's hook on `end` must run in its own request's context, and with a caller to catch what it throws.
    if (response.end !== nodeEnd) {
      writeHead(response, 200, headers);
      response.end(body);
      return;
    }
    if (this.#batch.length === 0) setImmediate(this.#flush);
    const mayRepeat = body !== undefined && body.length <= MAX_TEMPLATE_BYTES && isOrdinary(response);
    const template = mayRepeat ? this.#templates.get(headers) : undefined;
    if (template && template.keepAliveMs === response._keepAliveTimeout) {
      response._header = template.head;
      this.#batch.push({ response, body, template });
      return;
    }
    writeHead(response, 200, headers);
    this.#batch.push({ response, body });
    if (mayRepeat && response._header) {
      this.#templates.set(headers, { head: response._header, keepAliveMs: response._keepAliveTimeout });
    }
  }

  /** A busy URL's head changes only with `Date`. A new Buffer for each batch would keep the garbage collector busy. */
  #join(head: string, body: Buffer): Buffer {
    if (this.#lastJoined?.body !== body || this.#lastJoined.head !== head) {
      this.#lastJoined = { head, body, bytes: Buffer.concat([Buffer.from(head, "latin1"), body]) };
    }
    return this.#lastJoined.bytes;
  }

  readonly #flush = (): void => {
    const batch = this.#batch;
    this.#batch = [];
    this.#templates.clear();
    for (const { response, body, template } of batch) {
      if (response.writableEnded) continue;
      // A pipelined request's response has no socket until its turn comes.
      const { socket } = response;
      if (template && body && socket?.writable && !response._headerSent) {
        template.bytes ??= this.#join(template.head, body);
        response._headerSent = true;
        socket.write(template.bytes);
        response.end();
      } else response.end(body);
    }
  };
}

/**
 * True if Node would write the same head for this response as for any other, and no host app has touched it or
 * waits to read its headers. Node itself has one listener for `finish`. We remove Express's `X-Powered-By` anyway.
 */
function isOrdinary(response: NodeResponse): boolean {
  const { req: request } = response;
  return (
    response._header === null &&
    response.writeHead === nodeWriteHead &&
    response.write === nodeWrite &&
    response.shouldKeepAlive &&
    !response._maxRequestsPerSocket &&
    response.statusCode === 200 &&
    request.httpVersionMinor === 1 &&
    request.headers.expect === undefined &&
    response.listenerCount("finish") === 1 &&
    response.getHeaderNames().every((name) => name === "x-powered-by")
  );
}
