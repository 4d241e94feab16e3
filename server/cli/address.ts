import { lookup } from "node:dns/promises";
import { errorCode } from "../base/error-code.js";
import { isLoopback, type ListenAddress } from "../base/listen-address.js";
import { type Config, hasCredentials } from "../config/config.js";
import { type Environment, variable } from "../config/environment.js";
import { quote } from "../config/faults.js";
import type { Invocation } from "./arguments.js";
import { refusal, UsageError } from "./errors.js";

/** A name is resolved here, once, so that the address that is judged is the address that is bound. */
export async function readAddress(flags: Invocation["flags"], env: Environment): Promise<ListenAddress> {
  const port = flags.port?.trim() ?? variable(env, "PORT") ?? "8080";
  if (!/^\d+$/.test(port) || Number(port) > 65_535) {
    throw new UsageError(
      `${flags.port === undefined ? "PORT" : "--port"} cannot be ${quote(port)}. Give a number from 0 to 65535.`,
    );
  }
  const name = (flags.host?.trim() || variable(env, "HOST") || "127.0.0.1").replace(/^\[(.*)\]$/, "$1");
  try {
    return { host: name === "localhost" ? "127.0.0.1" : (await lookup(name)).address, port: Number(port) };
  } catch {
    const fix = "Give an address of this machine with no port, such as 127.0.0.1 or 0.0.0.0.";
    throw new UsageError(`${flags.host ? "--host" : "HOST"} cannot be ${quote(name)}. ${fix}`);
  }
}

/** Credentials would show private repositories to whoever can reach the port, so that must be a choice. */
export function isUnguarded(config: Config, host: string): boolean {
  return hasCredentials(config) && !config.access && !isLoopback(host);
}

export function unguardedAdvice(host: string): string {
  return [
    `on ${host}, anyone who can reach this machine could read what your GitHub credentials can. Either`,
    "  - have viewers sign in with GitHub: BURNLINE_CLIENT_ID and BURNLINE_CLIENT_SECRET; or",
    '  - set a password: BURNLINE_PASSWORD, or "access": { "password": "…" } in the config; or',
    `  - if something in front of it checks access, say so: "access": "open", or BURNLINE_CONFIG_JSON='{"access":"open"}'.`,
  ].join("\n");
}

export function refuseUnguarded(config: Config, { host }: ListenAddress): void {
  if (isUnguarded(config, host)) throw refusal("unguarded", `Not starting: ${unguardedAdvice(host)}`);
}

export function explainListenFailure(error: unknown, { host, port }: ListenAddress): unknown {
  const messages: Record<string, string> = {
    EADDRINUSE: `Port ${port} on ${host} is already in use. Stop what uses it, or choose another with --port or PORT.`,
    EACCES: `This user may not listen on port ${port}. Choose one above 1023 with --port or PORT.`,
    EADDRNOTAVAIL: `${host} is not an address of this machine. Choose another with --host or HOST.`,
    EAFNOSUPPORT: `This machine has no IPv6, so it cannot listen on ${host}. Choose another address with --host or HOST.`,
  };
  const message = messages[errorCode(error)];
  return message ? refusal("cannot_listen", message) : error;
}
