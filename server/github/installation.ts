import { sign } from "node:crypto";
import { BurnlineError } from "../../shared/errors.js";
import { malformedReply } from "../../shared/github/failure.js";
import type { Config } from "../config/config.js";
import { LIMITS } from "../limits.js";
import { isRecord, readJson } from "./json.js";
import type { Quota } from "./quota.js";
import type { Transport } from "./transport.js";

const RENEW_EARLY_MS = 5 * 60_000;
const RETRY_RENEWAL_MS = 10_000;
const HOUR_MS = 3_600_000;

/** A GitHub App's installation for one owner, and its token, which lasts an hour. */
export class Installation {
  readonly #lookups = new Map<string, Promise<number>>();
  #id: number | null = null;
  #held: { token: string; renewAt: number; expiresAt: number } | null = null;
  #renewal: Promise<string> | null = null;

  constructor(
    private readonly app: NonNullable<Config["app"]>,
    private readonly apiUrl: string,
    private readonly transport: Transport,
    private readonly quota: Quota,
  ) {}

  async token(subject: string): Promise<string> {
    const now = Date.now();
    const held = this.#held;
    if (!held || now >= held.expiresAt) return this.#renew(subject);
    if (now >= held.renewAt) {
      // The old token is still good, so nobody waits for the new one or fails with it.
      held.renewAt = now + RETRY_RENEWAL_MS;
      this.#renew(subject).catch(() => {});
    }
    return held.token;
  }

  replace(token: string | null): boolean {
    if (this.#held?.token === token) this.#held = null;
    return true;
  }

  async #renew(subject: string): Promise<string> {
    const id = this.#id ?? (await this.#find(subject));
    this.#renewal ??= this.#mint(id, subject).finally(() => {
      this.#renewal = null;
    });
    return this.#renewal;
  }

  /** Lookups are shared by subject, so that a mistyped repo cannot fail its owner's real ones. */
  #find(subject: string): Promise<number> {
    const lookup = this.#lookups.get(subject) ?? this.#lookUp(subject).finally(() => this.#lookups.delete(subject));
    this.#lookups.set(subject, lookup);
    return lookup;
  }

  async #lookUp(subject: string): Promise<number> {
    const places = subject.includes("/") ? ["repos"] : ["orgs", "users"];
    for (const path of [...places.map((place) => `/${place}/${subject}/installation`), ...othersFor(subject)]) {
      const json = await this.#call("GET", path, subject);
      const found = Array.isArray(json) ? json.find((each) => isFor(each, subject)) : json;
      if (found === undefined) continue;
      if (!isRecord(found) || !Number.isSafeInteger(found.id)) throw malformedReply(subject);
      this.#id = found.id as number;
      return this.#id;
    }
    throw notInstalled(subject);
  }

  async #mint(id: number, subject: string): Promise<string> {
    const json = await this.#call("POST", `/app/installations/${id}/access_tokens`, subject);
    if (json === undefined) {
      // Installing the App again gives it another id.
      this.#id = null;
      throw notInstalled(subject);
    }
    if (!isRecord(json) || typeof json.token !== "string") throw malformedReply(subject);
    const now = Date.now();
    const stated = Date.parse(String(json.expires_at)) - now;
    // With clocks far apart the stated end may seem past; a 401 will tell when it really is.
    const lifeMs = stated > 0 ? stated : HOUR_MS;
    const expiresAt = now + lifeMs;
    this.#held = { token: json.token, expiresAt, renewAt: expiresAt - Math.min(RENEW_EARLY_MS, lifeMs / 2) };
    return json.token;
  }

  /** Undefined for a 404. */
  async #call(method: "GET" | "POST", path: string, subject: string): Promise<unknown> {
    const reply = await this.transport.send({
      url: new URL(this.apiUrl + path),
      method,
      headers: { authorization: `Bearer ${this.#jwt()}` },
      deadline: Date.now() + LIMITS.callMs,
      through: (send) => this.quota.spend(true, send),
    });
    if (reply.status === 401) {
      const message = "GitHub rejected the App's key. Check app.id and its private key, and this machine's clock.";
      throw new BurnlineError("bad_credentials", message, { status: 502, accessGone: true });
    }
    const moved = /\/repositories\/\d+\/installation$/.exec(reply.headers.get("location") ?? "")?.[0];
    if (moved && moved !== path) return this.#call(method, moved, subject);
    try {
      return reply.status === 404 ? undefined : readJson(reply, subject);
    } catch (error) {
      if (error instanceof BurnlineError && error.retryAt) this.quota.pause(error, error.retryAt);
      throw error;
    }
  }

  #jwt(): string {
    const now = Math.floor(Date.now() / 1000);
    const { id, privateKey } = this.app;
    // Dated a minute back and ending short of the ten minutes allowed, for clocks that differ.
    const claims = { iat: now - 60, exp: now + 480, iss: /^\d+$/.test(id) ? Number(id) : id };
    const signed = [{ alg: "RS256", typ: "JWT" }, claims]
      .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
      .join(".");
    return `${signed}.${sign("RSA-SHA256", Buffer.from(signed), privateKey).toString("base64url")}`;
  }
}

const othersFor = (subject: string): string[] => (subject.includes("/") ? [] : ["/app/installations?per_page=100"]);

const isFor = (installation: unknown, owner: string): boolean =>
  isRecord(installation) &&
  isRecord(installation.account) &&
  String(installation.account.login).toLowerCase() === owner.toLowerCase();

function notInstalled(subject: string): BurnlineError {
  const message = `The GitHub App is not installed for ${subject}. Check the spelling, and install it there with Issues: read.`;
  return new BurnlineError("not_found", message, { status: 404, accessGone: true });
}
