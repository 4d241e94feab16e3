import { randomBytes } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import { LRUCache } from "lru-cache";
import { andThen, type MaybePromise, type Viewer } from "../access/viewer.js";
import type { Cookies } from "./cookies.js";
import type { Sealer } from "./sealer.js";
import { SESSION_MS, type Session } from "./session.js";
import { isGood, sessionViewer, type ViewerDependencies } from "./session-viewer.js";

interface Dependencies extends ViewerDependencies {
  cookiesOf(request: IncomingMessage): Cookies;
  readonly sealer: Sealer;
}

interface SignedIn {
  /** The `Cookie` header that it came in. */
  readonly header: string;
  readonly session: Session;
  readonly viewer: Viewer;
}

const COOKIE = "session";

/** Sessions live in their cookies, so any replica can open one. Opened ones are cached, so that a hit decrypts nothing. */
export class Sessions {
  readonly #opened = new LRUCache<string, SignedIn>({
    maxSize: 2 ** 24,
    sizeCalculation: (_, header) => 2500 + header.length,
  });
  /** A connection's next request usually has the same header, and comparing that costs less than hashing it. */
  readonly #lastOn = new WeakMap<Socket, SignedIn>();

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
    const last = this.#lastOn.get(request.socket);
    if (last?.header === cookie) return this.#ifGood(last);
    return andThen(this.#opened.get(cookie) ?? this.#open(request, cookie), (found) => {
      if (found) this.#lastOn.set(request.socket, found);
      return found && this.#ifGood(found);
    });
  }

  /** The `Set-Cookie` that removes a browser's session. */
  clearCookie(request: IncomingMessage): string {
    return this.deps.cookiesOf(request).clear(COOKIE);
  }

  #ifGood(found: SignedIn): MaybePromise<SignedIn | undefined> {
    const { revocations, clock } = this.deps;
    const now = clock.now();
    const reading = revocations.refresh(now);
    if (reading) return reading.then(() => (isGood(found.session, revocations, now) ? found : undefined));
    return isGood(found.session, revocations, now) ? found : undefined;
  }

  async #open(request: IncomingMessage, header: string): Promise<SignedIn | undefined> {
    const { cookiesOf, sealer, revocations } = this.deps;
    const sealed = cookiesOf(request).get(request, COOKIE);
    const session = sealed && (await sealer.open<Session>("session", sealed));
    if (!session) return undefined;
    await revocations.load(session.id);
    const found = { header, session, viewer: sessionViewer(session, this.deps) };
    this.#opened.set(header, found);
    return found;
  }
}
