import { createHash } from "node:crypto";
import { ownerOf } from "../../shared/github/owner-name.js";
import { STRAY_401_WAIT_MS } from "../../shared/github/send.js";
import type { Clock } from "../base/clock.js";
import type { Config } from "../config/config.js";
import { Installation } from "./installation.js";
import { Quota } from "./quota.js";
import { Scheduler } from "./scheduler.js";
import type { Transport } from "./transport.js";

export interface Credential {
  /** Tells credentials apart in cache keys. It is a hash, so it does not reveal the token. */
  readonly id: string;
  /** Its name in metrics and logs. */
  readonly label: string;
  readonly kind: "none" | "token" | "app";
  readonly quota: Quota;
  /** GitHub counts GraphQL apart from REST. */
  readonly graphqlQuota: Quota;
  readonly scheduler: Scheduler;
  /** `subject` is `owner/name` or `owner`; an App finds its installation by it. */
  token(subject: string): Promise<string | null>;
  /**
   * After a 401 for this token: how long to wait before another try, or null to give up. `rejections` counts the 401s of
   * one call. An App may discard its token here, so that the next try gets a new one.
   */
  retryAfterRejection(token: string | null, rejections: number): number | null;
}

/** Chooses the credential for an owner. Owners that share a token share its quota. */
export class Credentials {
  readonly #byOwner = new Map<string, Credential>();
  readonly #byToken = new Map<string | null, Credential>();

  constructor(
    private readonly config: Config,
    private readonly transport: Transport,
    private readonly clock: Clock,
    private readonly isCommand = false,
  ) {}

  for(subject: string): Credential {
    const owner = ownerOf(subject);
    const credential = this.#byOwner.get(owner) ?? this.#create(owner);
    this.#byOwner.set(owner, credential);
    return credential;
  }

  inUse(): Credential[] {
    return [...new Set(this.#byOwner.values())];
  }

  #create(owner: string): Credential {
    const { app, apiUrl, tokens } = this.config;
    const digest = (...parts: (string | null)[]): string =>
      createHash("sha256")
        .update(JSON.stringify([apiUrl, ...parts]))
        .digest("hex")
        .slice(0, 24);
    const quota = new Quota(this.clock);
    const graphqlQuota = new Quota(this.clock);
    const scheduler = new Scheduler(this.clock, !this.isCommand);
    if (app) {
      const installation = new Installation(app, apiUrl, this.transport, quota, scheduler, this.clock);
      return {
        id: digest(app.id, owner),
        label: `app:${owner}`,
        kind: "app",
        quota,
        graphqlQuota,
        scheduler,
        token: (subject) => installation.token(subject),
        retryAfterRejection: (token, rejections) => installation.retryAfterRejection(token, rejections),
      };
    }
    const token = tokens[owner] ?? this.config.token;
    const credential = this.#byToken.get(token) ?? {
      id: digest(token),
      label: token === this.config.token ? "default" : `owner:${owner}`,
      kind: token ? "token" : "none",
      quota,
      graphqlQuota,
      scheduler,
      token: async () => token,
      retryAfterRejection: (_, rejections) => (token && rejections === 1 ? STRAY_401_WAIT_MS : null),
    };
    this.#byToken.set(token, credential);
    return credential;
  }
}
