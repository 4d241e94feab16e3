import { randomBytes } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { Clock } from "../base/clock.js";
import type { Cookies } from "./cookies.js";
import type { Revocations } from "./revocations.js";
import type { Sealer } from "./sealer.js";

/** A sign-in that is under way. It is kept in a cookie, which binds it to the browser that began it. */
export interface Attempt {
  readonly state: string;
  /** PKCE's code verifier. */
  readonly verifier: string;
  /** Where to go afterwards, below the base URL. */
  readonly next: string;
  readonly expiresAt: number;
}

interface Dependencies {
  cookiesOf(request: IncomingMessage): Cookies;
  readonly sealer: Sealer;
  readonly revocations: Revocations;
  readonly clock: Clock;
}

/** Time enough to find a password and a second factor. */
const ATTEMPT_MS = 10 * 60_000;
/** Abandoned attempts must not grow the Cookie header until a proxy refuses it, often at 8 kB. */
const MAX_ATTEMPTS = 8;
const MAX_BYTES = 4000;
const PREFIX = "login_";

const random = (): string => randomBytes(32).toString("base64url");
/** Each attempt has a cookie of its own, so that tabs do not overwrite each other's. */
const cookieName = (state: string): string => PREFIX + state.slice(0, 8);

export class Attempts {
  constructor(private readonly deps: Dependencies) {}

  /** `cookies` sets the new attempt's cookie, and removes the oldest ones if there are too many. */
  async begin(request: IncomingMessage, next: string): Promise<{ attempt: Attempt; cookies: string[] }> {
    const { cookiesOf, sealer, clock } = this.deps;
    const jar = cookiesOf(request);
    const attempt = { state: random(), verifier: random(), next, expiresAt: clock.now() + ATTEMPT_MS };
    const sealed = await sealer.seal("attempt", attempt);
    const cookies = [jar.set(cookieName(attempt.state), sealed, ATTEMPT_MS)];
    let bytes = sealed.length;
    for (const [index, [name, value]] of jar.list(request, PREFIX).toReversed().entries()) {
      bytes += value.length;
      if (index + 1 >= MAX_ATTEMPTS || bytes > MAX_BYTES) cookies.push(jar.clear(name));
    }
    return { attempt, cookies };
  }

  /** Undefined unless this browser began an attempt with that state, and it has not expired. */
  async find(request: IncomingMessage, state: string): Promise<Attempt | undefined> {
    const sealed = this.deps.cookiesOf(request).get(request, cookieName(state));
    const attempt = sealed ? await this.deps.sealer.open<Attempt>("attempt", sealed) : undefined;
    return attempt?.state === state ? attempt : undefined;
  }

  /** False if it was used before, here or on another replica. */
  use({ state, expiresAt }: Attempt): Promise<boolean> {
    return this.deps.revocations.add(state, expiresAt);
  }

  clearCookie(request: IncomingMessage, { state }: Attempt): string {
    return this.deps.cookiesOf(request).clear(cookieName(state));
  }
}
