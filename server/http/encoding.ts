import type { IncomingMessage } from "node:http";
import { gunzipSync } from "node:zlib";
import { LRUCache } from "lru-cache";
import { type Body, unpooled } from "../cache/body.js";
import type { Invalidator } from "../cache/invalidator.js";

const ACCEPTS_GZIP = /\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))/i;

export const acceptsGzip = ({ headers }: IncomingMessage): boolean =>
  ACCEPTS_GZIP.test(headers["accept-encoding"] ?? "");

/** Bodies are cached gzipped. This keeps their plain form, for the few callers that do not accept gzip. */
export class GunzipCache {
  readonly #plain: LRUCache<Body, Buffer>;

  constructor(maxBytes: number, invalidator: Invalidator) {
    this.#plain = new LRUCache({
      maxSize: maxBytes,
      sizeCalculation: (plain, body) => plain.length + body.bytes.length,
      memoMethod: (body) => unpooled(gunzipSync(body.bytes)),
    });
    invalidator.on("purged", () => this.#plain.clear());
  }

  get bytes(): number {
    return this.#plain.calculatedSize;
  }

  bytesOf(body: Body, asGzip: boolean): Buffer {
    return body.gzipped && !asGzip ? this.#plain.memo(body) : body.bytes;
  }
}
