import { type KeyObject, randomBytes, verify } from "node:crypto";
import type { FakeBoard } from "./board.js";
import { type FakeRepo, timestamp } from "./repo.js";

export interface TokenGrant {
  /** Whose token it is. Tokens of one user share a quota. */
  readonly login?: string;
  /** The private repositories that it sees, as `owner/name` or `owner/*`. Default: all. */
  readonly repos?: readonly string[];
  /**
   * The private projects that it sees, as `owner/5` or `owner/*`; others are NOT_FOUND. Default: all.
   * `"no-scope"` is a classic token without `read:project`, which gets INSUFFICIENT_SCOPES.
   */
  readonly projects?: readonly string[] | "no-scope";
}

export interface FakeApp {
  readonly id: number | string;
  readonly publicKey: string | KeyObject;
  /** Where it is installed. Default: for every owner. */
  readonly owners?: readonly string[];
  /** Default: an hour. */
  readonly tokenLifetimeMs?: number;
}

export interface Caller extends TokenGrant {
  readonly kind: "anonymous" | "user" | "app" | "installation";
  readonly login: string;
  readonly token: string;
}

const HOUR_MS = 3_600_000;
const LONGEST_JWT_S = 600;
const JWT = /^([\w-]+\.([\w-]+))\.([\w-]+)$/;

export const ownerOf = (repo: FakeRepo): string => repo.name.slice(0, repo.name.indexOf("/"));
export const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

export function canSee({ kind, repos }: Caller, repo: FakeRepo): boolean {
  if (!repo.private) return true;
  if (kind === "anonymous" || kind === "app") return false;
  return repos?.some((name) => sameName(name, repo.name) || sameName(name, `${ownerOf(repo)}/*`)) ?? true;
}

/** An app sees its own organisation's projects, and no user's. */
export function canSeeBoard({ kind, login, projects }: Caller, board: FakeBoard, isUsers: boolean): boolean {
  if (projects === "no-scope") return false;
  if (board.public) return true;
  if (kind === "installation") return !isUsers && sameName(login, board.owner);
  return projects?.some((name) => sameName(name, board.name) || sameName(name, `${board.owner}/*`)) ?? true;
}

/** Knows which credentials are good. With neither tokens nor an app, every token is. */
export class Accounts {
  readonly #grants: Map<string, TokenGrant>;
  readonly #installations = new Map<string, { owner: string; expiresAt: number }>();
  readonly #revoked = new Set<string>();
  readonly #takesAnyToken: boolean;
  readonly #app: FakeApp | undefined;
  readonly #clock: () => number;

  constructor(tokens: Readonly<Record<string, TokenGrant>> | undefined, app: FakeApp | undefined, clock: () => number) {
    this.#grants = new Map(Object.entries(tokens ?? {}));
    this.#takesAnyToken = !tokens && !app;
    this.#app = app;
    this.#clock = clock;
  }

  grant(token: string, grant: TokenGrant = {}): void {
    this.#revoked.delete(token);
    this.#grants.set(token, grant);
  }

  revoke(token: string): void {
    this.#revoked.add(token);
  }

  expireInstallationTokens(): void {
    this.#installations.clear();
  }

  /** Null for bad credentials: GitHub does not fall back to anonymous. */
  identify(authorization: string | undefined): Caller | null {
    if (authorization === undefined) return { kind: "anonymous", login: "", token: "" };
    const token = /^(?:bearer|token) (\S+)$/i.exec(authorization)?.[1];
    if (!token || this.#revoked.has(token)) return null;
    const installation = this.#installations.get(token);
    if (installation) {
      const { owner, expiresAt } = installation;
      return expiresAt > this.#clock() ? { kind: "installation", login: owner, repos: [`${owner}/*`], token } : null;
    }
    const grant = this.#grants.get(token);
    if (grant || this.#takesAnyToken) return { kind: "user", token, ...grant, login: grant?.login ?? "token-owner" };
    return this.#isAppJwt(token) ? { kind: "app", login: "", token } : null;
  }

  isInstalled(owner: string): boolean {
    return this.#app?.owners?.some((name) => sameName(name, owner)) ?? true;
  }

  issueInstallationToken(owner: string): { token: string; expires_at: string } {
    const token = `ghs_${this.#app?.id}_${[12, 48, 24].map((size) => randomBytes(size).toString("base64url")).join(".")}`;
    const expiresAt = this.#clock() + (this.#app?.tokenLifetimeMs ?? HOUR_MS);
    for (const [old, held] of this.#installations) if (held.expiresAt <= this.#clock()) this.#installations.delete(old);
    this.#installations.set(token, { owner, expiresAt });
    return { token, expires_at: timestamp(expiresAt) };
  }

  #isAppJwt(token: string): boolean {
    const [, signed = "", claims = "", signature = ""] = JWT.exec(token) ?? [];
    const app = this.#app;
    if (!app || !verify("RSA-SHA256", Buffer.from(signed), app.publicKey, Buffer.from(signature, "base64url")))
      return false;
    const { iss, iat, exp }: { iss: unknown; iat: number; exp: number } = JSON.parse(
      Buffer.from(claims, "base64url").toString(),
    );
    const now = this.#clock() / 1000;
    return String(iss) === String(app.id) && iat <= now && now < exp && exp <= now + LONGEST_JWT_S;
  }
}
