import { BlockList, isIP } from "node:net";
import { quote } from "./faults.js";
import { isBlank } from "./field.js";

const RENAMED = { size_label: "sizeLabel", off_days: "offDays" };

const textOf = (value: unknown, usual: string): string =>
  isBlank(value) ? usual : typeof value === "string" ? value.trim() : "";

const LISTENING = new BlockList();
for (const address of ["0.0.0.0", "127.0.0.1"]) LISTENING.addAddress(address);
for (const address of ["::", "::1"]) LISTENING.addAddress(address, "ipv6");

/** With a port, a loopback address can be a local API; 0.0.0.0 never is. */
function isListeningAddress(host: string): boolean {
  const address = host.replace(/^\[|\]$/g, "");
  if (isIP(address)) return LISTENING.check(address, isIP(address) === 6 ? "ipv6" : "ipv4");
  return host.toLowerCase() === "localhost" || /^0\.0\.0\.0:\d+$/.test(host);
}

interface Translation {
  readonly keys: Record<string, unknown>;
  /** The key as it was typed, by its present name, so that a fault can name what is in the file. */
  readonly typedAs: Map<string, string>;
  readonly faults: string[];
}

/** Gives burnchart's keys their present names. */
export function translateOldKeys(input: Record<string, unknown>): Translation {
  const { host, protocol, ...keys } = input;
  const result: Translation = { keys, typedAs: new Map(), faults: [] };

  function adopt(old: string, key: string, value: unknown): void {
    if (isBlank(keys[key])) {
      keys[key] = value;
      result.typedAs.set(key, old);
    } else if (JSON.stringify(keys[key]) !== JSON.stringify(value)) {
      result.faults.push(`${old} is burnchart's name for ${key}, and the two differ. Keep ${key} alone.`);
    }
  }

  for (const [old, key] of Object.entries(RENAMED)) {
    if (keys[old] !== undefined && keys[old] !== null) adopt(old, key, keys[old]);
    delete keys[old];
  }

  const scheme = /^(https?)(:\/*)?$/i.exec(textOf(protocol, "https"))?.[1]?.toLowerCase();
  const name = textOf(host, "api.github.com");
  if (!scheme) result.faults.push(`protocol cannot be ${quote(protocol)}. Use https or http.`);
  // Read as an API host, a listening address would send the token to whatever answers on this machine.
  if (!name || isListeningAddress(name)) {
    const fix = "It is burnchart's key for GitHub's API: use apiUrl for that, and --host or HOST to listen.";
    result.faults.push(`host cannot be ${quote(host)}. ${fix}`);
  } else if (scheme && !(isBlank(host) && isBlank(protocol))) {
    adopt(isBlank(host) ? "protocol" : "host", "apiUrl", /^https?:\/\//i.test(name) ? name : `${scheme}://${name}`);
  }
  return result;
}
