import { createHash } from "node:crypto";
import { promisify } from "node:util";
import { gzip } from "node:zlib";

/** A reply's content, ready to be sent. */
export interface Body {
  readonly type: string;
  /** Weak, as it stands for both the packed and the plain form. */
  readonly etag: string;
  readonly bytes: Buffer;
  readonly gzipped: boolean;
}

export const JSON_TYPE = "application/json; charset=utf-8";

const WORTH_PACKING_BYTES = 512;
/** The objects around an entry's bytes, roughly. */
const OVERHEAD_BYTES = 1500;
const pack = promisify(gzip);

/** `alongside` is whatever else a caller's copy depends on, so that a change in it changes the ETag too. */
export async function makeBody(content: string | Buffer, type: string, alongside = ""): Promise<Body> {
  const plain = typeof content === "string" ? Buffer.from(content) : content;
  const gzipped = plain.length >= WORTH_PACKING_BYTES && type !== "image/png";
  return { type, etag: etagOf(plain, alongside), bytes: ownMemory(gzipped ? await pack(plain) : plain), gzipped };
}

export const jsonBody = (value: unknown, alongside?: string): Promise<Body> =>
  makeBody(JSON.stringify(value), JSON_TYPE, alongside);

export const etagOf = (content: string | Buffer, alongside = ""): string =>
  `W/"${createHash("sha256").update(content).update(alongside).digest("base64url").slice(0, 22)}"`;

export const sizeOf = ({ body }: { body: Body }, key: string): number =>
  body.bytes.length + key.length + OVERHEAD_BYTES;

/** A small Buffer is often a slice that keeps a much larger one alive, which no cache would count. */
export function ownMemory(bytes: Buffer): Buffer {
  if (bytes.length === bytes.buffer.byteLength) return bytes;
  const own = Buffer.allocUnsafeSlow(bytes.length);
  bytes.copy(own);
  return own;
}
