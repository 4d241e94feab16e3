import { timingSafeEqual } from "node:crypto";
import { LRUCache } from "lru-cache";
import { BurnlineError } from "../../shared/errors.js";
import type { Exchange } from "../http/exchange.js";
import type { Timers } from "../timers.js";
import { tooMany } from "./budget.js";

interface Guesser {
  wrong: number;
  /** No further attempt is looked at before this. */
  nextAt: number;
  waiting: number;
}

const FREE_GUESSES = 5;
const GAP_MS = 250;
const PERSISTENT_GUESSES = 100;
const PERSISTENT_GAP_MS = 2000;
const MAX_WAITING = 16;
const FORGET_MS = 15 * 60_000;

/** Passwords are compared padded to this length, so that the time taken tells nothing of the real one's. */
const PADDED_BYTES = 256;
const COLON = 0x3a;

function pad(password: Buffer, into: Buffer): Buffer {
  into.fill(0).writeUInt32BE(password.length);
  password.copy(into, 4);
  return into;
}

const unauthorized = (message: string): BurnlineError => new BurnlineError("unauthorized", message, { status: 401 });

/** HTTP Basic with any user name. */
export class Password {
  readonly #expected: Buffer;
  readonly #scratch: Buffer;
  readonly #guessers = new LRUCache<string, Guesser>({ max: 10_000, ttl: FORGET_MS, ttlResolution: 0 });

  constructor(
    password: string,
    private readonly timers: Timers,
  ) {
    const bytes = Buffer.from(password);
    this.#scratch = Buffer.alloc(4 + Math.max(PADDED_BYTES, bytes.length));
    this.#expected = pad(bytes, Buffer.alloc(this.#scratch.length));
  }

  check(exchange: Exchange): undefined | Promise<void> {
    const header = exchange.request.headers.authorization ?? "";
    const pair = /^basic /i.test(header) ? Buffer.from(header.slice(6), "base64") : Buffer.alloc(0);
    const given = pair.subarray(pair.indexOf(COLON) + 1);
    if (given.length === 0) throw unauthorized("This needs a password. Send it by HTTP Basic, with any user name.");
    const guesser = this.#guessers.size > 0 ? this.#guessers.get(exchange.caller) : undefined;
    if (guesser && Date.now() < guesser.nextAt) return this.#checkInTurn(given, exchange, guesser);
    this.#compare(given, exchange);
    return undefined;
  }

  /** The right password waits its turn too: if it were answered sooner, that alone would give it away. */
  async #checkInTurn(given: Buffer, exchange: Exchange, guesser: Guesser): Promise<void> {
    if (guesser.waiting >= MAX_WAITING) throw slowDown();
    guesser.waiting++;
    try {
      while (Date.now() < guesser.nextAt) await this.timers.sleep(guesser.nextAt - Date.now());
      this.#compare(given, exchange);
    } finally {
      guesser.waiting--;
    }
  }

  #compare(given: Buffer, exchange: Exchange): void {
    if (timingSafeEqual(pad(given, this.#scratch), this.#expected)) return;
    const { caller } = exchange;
    const guesser = this.#guessers.get(caller) ?? { wrong: 0, nextAt: 0, waiting: 0 };
    this.#guessers.delete(caller);
    this.#guessers.set(caller, guesser);
    if (++guesser.wrong <= FREE_GUESSES)
      throw unauthorized("The password is wrong. Ask whoever runs this server for it.");
    guesser.nextAt = Date.now() + (guesser.wrong > PERSISTENT_GUESSES ? PERSISTENT_GAP_MS : GAP_MS);
    throw slowDown();
  }
}

const slowDown = (): BurnlineError =>
  tooMany(
    "Too many wrong passwords came from your address. Wait a moment, then send the right one.",
    PERSISTENT_GAP_MS,
  );
