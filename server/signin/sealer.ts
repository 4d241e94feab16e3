import { hkdfSync, randomBytes } from "node:crypto";
import { BurnlineError } from "../../shared/errors.js";
import type { Clock } from "../base/clock.js";
import type { Database } from "../database/database.js";
import { keepSecret } from "../database/sign-in.js";

/** Each purpose has a key of its own, so that one kind of cookie cannot pass for another. */
type Purpose = "session" | "attempt";

interface Expiring {
  /** Epoch milliseconds. */
  readonly expiresAt: number;
}

/** Encrypts and authenticates cookies (JWE, A256GCM). */
export class Sealer {
  #secret: string | undefined;

  /** With no `secret`, one is made: once for all replicas if there is a database, else for this process alone. */
  constructor(
    secret: string | null,
    /** What the cookies are good for. Servers that share a secret but not this refuse each other's. */
    private readonly audience: string,
    private readonly database: Database | null,
    private readonly clock: Clock,
  ) {
    this.#secret = secret ?? (database ? undefined : newSecret());
  }

  async seal(purpose: Purpose, value: Expiring): Promise<string> {
    const [{ CompactEncrypt }, key] = await Promise.all([import("jose/jwe/compact/encrypt"), this.#key(purpose)]);
    const text = Buffer.from(JSON.stringify(value));
    return new CompactEncrypt(text).setProtectedHeader({ alg: "dir", enc: "A256GCM" }).encrypt(key);
  }

  /** Undefined unless we sealed it for this purpose and it has not expired. */
  async open<Value extends Expiring>(purpose: Purpose, sealed: string): Promise<Value | undefined> {
    const [{ compactDecrypt }, key] = await Promise.all([import("jose/jwe/compact/decrypt"), this.#key(purpose)]);
    const algorithms = { keyManagementAlgorithms: ["dir"], contentEncryptionAlgorithms: ["A256GCM"] };
    const opened = await compactDecrypt(sealed, key, algorithms).catch(() => undefined);
    const value: Value | undefined = opened && JSON.parse(Buffer.from(opened.plaintext).toString());
    return value && this.clock.now() < value.expiresAt ? value : undefined;
  }

  async #key(purpose: Purpose): Promise<Uint8Array> {
    if (!this.#secret) {
      const kept = await this.database?.write((db) => keepSecret(db, "cookies", newSecret()));
      this.#secret ??= kept;
    }
    if (this.#secret) return new Uint8Array(hkdfSync("sha256", this.#secret, "", `${purpose} ${this.audience}`, 32));
    const message =
      "Sign-in needs the database, which holds its secret and cannot be reached. Try again shortly. With BURNLINE_SECRET set, it would not.";
    throw new BurnlineError("sign_in_unavailable", message, { status: 503, temporary: true });
  }
}

const newSecret = (): string => randomBytes(32).toString("base64url");
