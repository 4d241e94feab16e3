import { createHash } from "node:crypto";
import { promisify } from "node:util";
import { gzip } from "node:zlib";

/** A reply's content, compressed and tagged once so that it can be sent many times. */
export interface Body {
  readonly type: string;
  /** Weak, as it stands for both the gzipped and the plain form. */
  readonly etag: string;
  readonly bytes: Buffer;
  readonly gzipped: boolean;
}

export const JSON_TYPE = "application/json; charset=utf-8";
export const PNG_TYPE = "image/png";

const MIN_GZIP_BYTES = 512;
const gzipAsync = promisify(gzip);

/** `etagSalt` is anything else that the reply carries, such as its links, so that a change there changes the ETag. */
export async function makeBody(content: string | Buffer, type: string, etagSalt = ""): Promise<Body> {
  const plain = typeof content === "string" ? Buffer.from(content) : content;
  const gzipped = plain.length >= MIN_GZIP_BYTES && type !== PNG_TYPE;
  return { type, etag: etagOf(plain, etagSalt), bytes: unpooled(gzipped ? await gzipAsync(plain) : plain), gzipped };
}

export const jsonBody = (value: unknown, etagSalt?: string): Promise<Body> =>
  makeBody(JSON.stringify(value), JSON_TYPE, etagSalt);

export const etagOf = (content: string | Buffer, salt = ""): string =>
  `W/"${createHash("sha256").update(content).update(salt).digest("base64url").slice(0, 22)}"`;

/** Copies a Buffer that is a slice of a larger one. Caching the slice would keep all of that memory alive, uncounted. */
export function unpooled(bytes: Buffer): Buffer {
  if (bytes.length === bytes.buffer.byteLength) return bytes;
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  bytes.copy(copy);
  return copy;
}
