import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { LRUCache } from "lru-cache";
import { BurnlineError } from "../../shared/errors.js";
import type { Clock } from "../base/clock.js";
import type { ErrorLog } from "../base/error-log.js";
import { tooMany } from "./rate-limiter.js";
import type { Guard } from "./viewer.js";

/** One address's wrong passwords. */
interface Attempts {
  wrong: number;
  /** Its next attempt is not checked before this time. */
  nextAt: number;
  queued: number;
}

const FREE_GUESSES = 5;
const DELAY_MS = 250;
const MANY_GUESSES = 100;
const LONG_DELAY_MS = 2000;
const MAX_QUEUED = 16;
const FORGET_MS = 15 * 60_000;

/** Passwords are padded to this length, so that the time a comparison takes does not reveal the real one's length. */
const PADDED_BYTES = 256;
const COLON = 0x3a;

/** HTTP Basic with any user name. After a few wrong passwords, an address's attempts are throttled. */
export function passwordGuard(
  password: string,
  callerOf: (request: IncomingMessage) => string,
  clock: Clock,
  errorLog: ErrorLog,
): Guard {
  const scratch = Buffer.alloc(4 + Math.max(PADDED_BYTES, Buffer.byteLength(password)));
  const expected = pad(Buffer.from(password), Buffer.alloc(scratch.length));
  const byCaller = new LRUCache<string, Attempts>({ max: 10_000, ttl: FORGET_MS, ttlResolution: 0, perf: clock });

  const slowDown = (): BurnlineError =>
    tooMany(
      "Too many wrong passwords came from your address. Wait a moment, then send the right one.",
      clock.now() + LONG_DELAY_MS,
    );

  function check(given: Buffer, request: IncomingMessage): void {
    if (timingSafeEqual(pad(given, scratch), expected)) return;
    const caller = callerOf(request);
    const attempts = byCaller.get(caller) ?? { wrong: 0, nextAt: 0, queued: 0 };
    byCaller.delete(caller);
    byCaller.set(caller, attempts);
    attempts.wrong++;
    if (attempts.wrong <= FREE_GUESSES)
      throw unauthorized("The password is wrong. Ask whoever runs this server for it.");
    const message = `${attempts.wrong} wrong passwords came from ${caller}, so all sign-ins from there are slowed down. If that is a proxy's address, set trustProxy.`;
    errorLog.caller("wrong_passwords", message, caller);
    attempts.nextAt = clock.now() + (attempts.wrong > MANY_GUESSES ? LONG_DELAY_MS : DELAY_MS);
    throw slowDown();
  }

  /** The right password is delayed too: if it were answered sooner, that alone would give it away. */
  async function checkAfterDelay(given: Buffer, request: IncomingMessage, attempts: Attempts): Promise<void> {
    if (attempts.queued >= MAX_QUEUED) throw slowDown();
    attempts.queued++;
    try {
      while (clock.now() < attempts.nextAt) await clock.sleep(attempts.nextAt - clock.now());
      check(given, request);
    } finally {
      attempts.queued--;
    }
  }

  /** The last `Authorization` header that was right. Comparing with it is far cheaper than decoding one. */
  let accepted = "";

  return (request, viewer) => {
    const { authorization = "" } = request.headers;
    const attempts = byCaller.size > 0 ? byCaller.get(callerOf(request)) : undefined;
    const mustWait = attempts && clock.now() < attempts.nextAt;
    if (!mustWait && accepted && isSameText(authorization, accepted)) return viewer;
    const given = passwordOf(authorization);
    if (given.length === 0) throw unauthorized("This needs a password. Send it by HTTP Basic, with any user name.");
    if (mustWait) return checkAfterDelay(given, request, attempts).then(() => viewer);
    check(given, request);
    accepted = authorization;
    return viewer;
  };
}

/** Takes a time that depends on the length of `given` alone, as `===` would reveal how much of it is right. */
function isSameText(given: string, secret: string): boolean {
  let difference = given.length ^ secret.length;
  for (let at = 0; at < given.length; at++) difference |= given.charCodeAt(at) ^ secret.charCodeAt(at % secret.length);
  return difference === 0;
}

function passwordOf(authorization: string): Buffer {
  const pair = /^basic /i.test(authorization) ? Buffer.from(authorization.slice(6), "base64") : Buffer.alloc(0);
  return pair.subarray(pair.indexOf(COLON) + 1);
}

function pad(password: Buffer, into: Buffer): Buffer {
  into.fill(0).writeUInt32BE(password.length);
  password.copy(into, 4);
  return into;
}

const unauthorized = (message: string): BurnlineError => new BurnlineError("unauthorized", message, { status: 401 });
