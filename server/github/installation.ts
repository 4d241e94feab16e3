import { sign } from "node:crypto";
import { BurnlineError } from "../../shared/errors.js";
import { malformedReply } from "../../shared/github/failure.js";
import { STRAY_401_WAIT_MS } from "../../shared/github/send.js";
import type { Clock } from "../base/clock.js";
import { isRecord } from "../base/json.js";
import { LIMITS } from "../base/limits.js";
import { SingleFlight } from "../base/single-flight.js";
import type { Config } from "../config/config.js";
import { readJson } from "./json.js";
import type { Quota } from "./quota.js";
import type { Scheduler } from "./scheduler.js";
import type { GitHubReply, Transport } from "./transport.js";

const RENEW_EARLY_MS = 5 * 60_000;
const RETRY_RENEWAL_MS = 10_000;
const REPLICATION_MS = 5000;
const MAX_REJECTIONS = 5;
const HOUR_MS = 3_600_000;

/** A GitHub App's installation for one owner, and its token, which lasts an hour. */
export class Installation {
  readonly #lookups: SingleFlight<number>;
  readonly #renewals: SingleFlight<string>;
  #id: number | null = null;
  #current: { token: string; mintedAt: number; renewAt: number; expiresAt: number } | null = null;

  constructor(
    private readonly app: NonNullable<Config["app"]>,
    private readonly apiUrl: string,
    private readonly transport: Transport,
    private readonly quota: Quota,
    private readonly scheduler: Scheduler,
    private readonly clock: Clock,
  ) {
    this.#lookups = new SingleFlight(clock);
    this.#renewals = new SingleFlight(clock);
  }

  async token(subject: string): Promise<string> {
    const now = this.clock.now();
    const current = this.#current;
    if (!current || now >= current.expiresAt) return this.#renew(subject);
    if (now >= current.renewAt) {
      // The old token is still good, so nobody waits for the new one or fails with it.
      current.renewAt = now + RETRY_RENEWAL_MS;
      this.#renew(subject).catch(() => {});
    }
    return current.token;
  }

  /** A new token is rejected until it has reached all of GitHub's servers. An older one may have been revoked. */
  retryAfterRejection(token: string | null, rejections: number): number | null {
    const current = this.#current;
    if (rejections > MAX_REJECTIONS) return null;
    if (current?.token !== token) return 0;
    const youngForMs = current.mintedAt + REPLICATION_MS - this.clock.now();
    if (youngForMs > 0) return Math.min(STRAY_401_WAIT_MS * 2 ** (rejections - 1), youngForMs);
    this.#current = null;
    return 0;
  }

  async #renew(subject: string): Promise<string> {
    // Lookups are merged by subject, so that a mistyped repo cannot fail its owner's real ones.
    const id = this.#id ?? (await this.#lookups.run(subject, () => this.#lookUp(subject)).done);
    return this.#renewals.run(String(id), () => this.#mint(id, subject)).done;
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
    const now = this.clock.now();
    const stated = Date.parse(String(json.expires_at)) - now;
    // With clock skew the expiry may seem to be in the past. A 401 will show when the token has really expired.
    const lifeMs = stated > 0 ? stated : HOUR_MS;
    const expiresAt = now + lifeMs;
    this.#current = {
      token: json.token,
      mintedAt: now,
      expiresAt,
      renewAt: expiresAt - Math.min(RENEW_EARLY_MS, lifeMs / 2),
    };
    return json.token;
  }

  /** Undefined for a 404. */
  async #call(method: "GET" | "POST", path: string, subject: string, isRetry = false): Promise<unknown> {
    const url = new URL(this.apiUrl + path);
    const call = { subject, url, priority: "waiting", mayUseReserve: true } as const;
    const send = (): Promise<GitHubReply> => {
      const headers = { authorization: `Bearer ${this.#jwt()}` };
      return this.transport.send({ url, method, headers, deadline: this.clock.now() + LIMITS.callMs });
    };
    const reply = await this.scheduler.run(call, () => this.quota.spend(call, send));
    if (reply.status === 401 && !isRetry) {
      await this.clock.sleep(STRAY_401_WAIT_MS);
      return this.#call(method, path, subject, true);
    }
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
    const now = Math.floor(this.clock.now() / 1000);
    const { id, privateKey } = this.app;
    // Dated a minute back and ending short of the ten minutes allowed, to allow for clock skew.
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
