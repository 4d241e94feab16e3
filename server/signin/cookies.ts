import type { IncomingMessage } from "node:http";
import { parse, serialize } from "cookie";

/** The cookies of a Burnline at one base URL. Names are given without their prefix. */
export class Cookies {
  readonly #prefix: string;
  readonly #path: string;
  readonly #isSecure: boolean;

  constructor(baseUrl: string) {
    this.#isSecure = baseUrl.startsWith("https:");
    // A semicolon would end the attribute.
    this.#path = /\/\/[^/]*([^;]*)$/.exec(baseUrl)?.[1] || "/";
    // Browsers take a __Host- cookie only from the host itself, but also only for the path /.
    this.#prefix = `${this.#isSecure ? (this.#path === "/" ? "__Host-" : "__Secure-") : ""}burnline_`;
  }

  get({ headers }: IncomingMessage, name: string): string | undefined {
    return parse(headers.cookie ?? "")[this.#prefix + name];
  }

  /** The names and values of those whose name begins so. A browser sends the oldest first. */
  list({ headers }: IncomingMessage, start: string): [name: string, value: string][] {
    return Object.entries(parse(headers.cookie ?? ""))
      .filter(([name]) => name.startsWith(this.#prefix + start) && /^[\w-]+$/.test(name))
      .map(([name, value = ""]) => [name.slice(this.#prefix.length), value]);
  }

  /** A `Set-Cookie` value. It is Lax, as a Strict cookie is not sent on the way back from GitHub. */
  set(name: string, value: string, lifetimeMs: number): string {
    const attributes = { path: this.#path, secure: this.#isSecure, httpOnly: true, sameSite: "lax" } as const;
    return serialize(this.#prefix + name, value, { ...attributes, maxAge: Math.floor(lifetimeMs / 1000) });
  }

  clear(name: string): string {
    return this.set(name, "", 0);
  }
}
