import { randomBytes } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { LRUCache } from "lru-cache";
import { andThen, type MaybePromise, type Viewer } from "../access/viewer.js";
import type { Clock } from "../base/clock.js";
import type { Cookies } from "./cookies.js";
import type { Revocations } from "./revocations.js";
import type { Rights } from "./rights.js";
import type { Sealer } from "./sealer.js";
import { SESSION_MS, type Session, sessionEnded } from "./session.js";

interface Dependencies {
  cookiesOf(request: IncomingMessage): Cookies;
  readonly sealer: Sealer;
  readonly revocations: Revocations;
  readonly rights: Rights;
  readonly clock: Clock;
}

interface SignedIn {
  readonly session: Session;
  readonly viewer: Viewer;
}

const COOKIE = "session";

/** Sessions live in their cookies, so any replica can open one. Opened ones are cached, so that a hit decrypts nothing. */
export class Sessions {
  readonly #opened = new LRUCache<string, SignedIn>({
    maxSize: 2 ** 23,
    sizeCalculation: (_, header) => 1000 + header.length,
  });

  constructor(private readonly deps: Dependencies) {}

  /** Gives the `Set-Cookie` of a new session, which ends with its token if that is sooner. */
  async start(request: IncomingMessage, account: Omit<Session, "id" | "expiresAt">, tokenMs: number): Promise<string> {
    const { cookiesOf, sealer, clock } = this.deps;
    const lifetimeMs = Math.min(tokenMs, SESSION_MS);
    const session = { ...account, id: randomBytes(16).toString("base64url"), expiresAt: clock.now() + lifetimeMs };
    return cookiesOf(request).set(COOKIE, await sealer.seal("session", session), lifetimeMs);
  }

  /** Undefined unless the request has a session that is still good. */
  find(request: IncomingMessage): MaybePromise<SignedIn | undefined> {
    const { cookie } = request.headers;
    if (!cookie) return undefined;
    return andThen(
      this.#opened.get(cookie) ?? this.#open(request, cookie),
      (found) =>
        found && andThen(this.deps.revocations.refresh(), () => (this.#isGood(found.session) ? found : undefined)),
    );
  }

  /** The `Set-Cookie` that removes a browser's session. */
  clearCookie(request: IncomingMessage): string {
    return this.deps.cookiesOf(request).clear(COOKIE);
  }

  async #open(request: IncomingMessage, header: string): Promise<SignedIn | undefined> {
    const { cookiesOf, sealer, revocations } = this.deps;
    const sealed = cookiesOf(request).get(request, COOKIE);
    const session = sealed && (await sealer.open<Session>("session", sealed));
    if (!session) return undefined;
    await revocations.load(session.id);
    const found = { session, viewer: this.#viewerOf(session) };
    this.#opened.set(header, found);
    return found;
  }

  #isGood({ id, expiresAt }: Session): boolean {
    return this.deps.clock.now() < expiresAt && !this.deps.revocations.has(id);
  }

  #viewerOf(session: Session): Viewer {
    const { rights, revocations } = this.deps;
    return {
      isRestricted: true,
      login: session.login,
      canSee: (subject) => {
        // A live stream asks again long after it was admitted. What the read finds ends it by way of `onSignOut`.
        void revocations.refresh();
        if (!this.#isGood(session)) throw sessionEnded();
        return subject === null || rights.canRead(session, subject);
      },
      cachedAnswer: (subject) => rights.cached(session, subject),
      onSignOut: (listener) => revocations.onRevoked(session.id, listener),
    };
  }
}
