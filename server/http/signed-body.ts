import { createHmac, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { BurnlineError } from "../../shared/errors.js";
import { isRecord } from "../base/json.js";
import { LIMITS } from "../base/limits.js";

/** Where body parsers leave what they have read. */
type Parsed = IncomingMessage & { body?: unknown; rawBody?: unknown };

const SIGNATURE = /^sha256=([\da-f]{64})$/i;

/** Anyone can begin an upload, so the unverified bytes of all uploads together are bounded. Small ones are exempt. */
const MAX_UNVERIFIED_BYTES = 8 * LIMITS.webhookBytes;
const SMALL_BYTES = 65_536;
let unverifiedBytes = 0;

/** The body of a delivery whose `X-Hub-Signature-256` is right. */
export async function readSignedBody(request: Parsed, secret: string): Promise<string> {
  if (Number(request.headers["content-length"]) > LIMITS.webhookBytes) throw tooLarge();
  const signature = SIGNATURE.exec(String(request.headers["x-hub-signature-256"]))?.[1];
  const fix = "Give the webhook on GitHub the same secret as webhookSecret.";
  if (!signature) throw new BurnlineError("bad_signature", `The delivery is not signed. ${fix}`, { status: 401 });
  const kept = [request.rawBody, request.body].find((body) => typeof body === "string" || Buffer.isBuffer(body));
  const isRebuilt = request.readableEnded && kept === undefined;
  const bodies = isRebuilt
    ? encodingsOf(request.body)
    : [request.readableEnded ? (kept as string | Buffer) : await read(request)];
  for (const body of bodies) {
    const expected = createHmac("sha256", secret).update(body).digest();
    if (timingSafeEqual(expected, Buffer.from(signature, "hex"))) return String(body);
  }
  const hint = isRebuilt
    ? " If it has, mount Burnline before the body parser, which has kept the signed bytes from it."
    : "";
  throw new BurnlineError("bad_signature", `The delivery's signature is wrong. ${fix}${hint}`, { status: 401 });
}

function read(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    const finish = (error?: BurnlineError): void => {
      request.off("data", take);
      unverifiedBytes -= size;
      size = 0;
      const taken = chunks.splice(0);
      if (error) reject(error);
      else resolve(Buffer.concat(taken));
    };
    const take = (chunk: Buffer): void => {
      chunks.push(chunk);
      size += chunk.length;
      unverifiedBytes += chunk.length;
      if (size > LIMITS.webhookBytes) finish(tooLarge());
      else if (unverifiedBytes > MAX_UNVERIFIED_BYTES && size > SMALL_BYTES) finish(busy);
    };
    const busy = new BurnlineError("busy", "Too many large deliveries are under way. Send it again.", { status: 503 });
    const cutOff = new BurnlineError("cut_off", "The delivery was cut off. Send it again.", { status: 400 });
    request.on("data", take).once("end", finish);
    request.once("close", () => finish(cutOff)).resume();
  });
}

/**
 * A host's parser has left only the parsed body, and the signature is over the bytes. These are the ways that
 * encoders write such a value; a signature that fits one of them was still made with the secret.
 */
function* encodingsOf(body: unknown): Generator<string> {
  if (isRecord(body) && typeof body.payload === "string") {
    const encoded = encodeURIComponent(body.payload);
    const escaped = (text: string, marks: RegExp): string =>
      text.replace(marks, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
    for (const text of [encoded.replaceAll("%20", "+"), encoded]) {
      for (const marks of [/[!'()*]/g, /[!'()~]/g, /[!'()]/g]) yield `payload=${escaped(text, marks)}`;
      yield `payload=${text}`;
    }
  }
  const escaped = (text: string, marks: RegExp): string =>
    text.replace(marks, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
  for (const indent of ["", "  ", "    ", " ", "\t"]) {
    const text = JSON.stringify(body ?? null, null, indent);
    yield* [text, `${text}\n`, escaped(text, /[<>&\u2028\u2029]/g), escaped(text, /[\u0080-\uffff]/g)];
  }
}

function tooLarge(): BurnlineError {
  const message = `The delivery is larger than ${LIMITS.webhookBytes / 2 ** 20} MB. Send only issue, pull request, milestone and label events.`;
  return new BurnlineError("too_large", message, { status: 413 });
}
