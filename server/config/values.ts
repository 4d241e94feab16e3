import { readBoolean } from "../../shared/view/readers.js";
import { type Read, SECRET } from "./field.js";

export const GITHUB_API = "https://api.github.com";

/** Pasting from a web page or a chat brings zero-width characters, which `trim` leaves. */
const tidy = (value: unknown): string => String(value).replace(/^[\s\u200b\u2060]+|[\s\u200b\u2060]+$/g, "");

export const text: Read<string> = (value, reject) =>
  typeof value === "string" || typeof value === "number" || value instanceof URL
    ? tidy(value)
    : reject(value, "Give one text in quotes.");

export const flag: Read<boolean> = readBoolean;

export function numberFrom(least: number, most: number): Read<number> {
  return (value, reject) => {
    const number =
      typeof value === "string" && /^\+?(\d+\.?\d*|\.\d+)$/.test(tidy(value)) ? Number(tidy(value)) : value;
    return typeof number === "number" && number >= least && number <= most
      ? number
      : reject(value, `Give a number from ${least} to ${most}, with no unit or thousands separator.`);
  };
}

export const secret: Read<string> = (value, reject) =>
  (typeof value === "string" || Number.isSafeInteger(value)) && tidy(value) !== ""
    ? tidy(value)
    : reject(SECRET, "Give it as text in quotes, and do not leave it empty.");

export const token: Read<string> = (value, reject) => {
  // `docker run --env-file` keeps the quotes around a value.
  const written = secret(value, reject).replace(/^(["'])(.*)\1$/, "$2");
  if (written.startsWith("$")) reject(SECRET, "Variables are not expanded here. Set GITHUB_TOKEN instead.");
  return /^[!-~]+$/.test(written)
    ? written
    : reject(SECRET, "It holds a space, a line break or another character that no token has. Paste the token alone.");
};

function webAddress(example: string): Read<URL> {
  return (value, reject) => {
    const written = text(value, reject);
    if (!/^https?:\/\/\S+$/i.test(written) || !URL.canParse(written)) {
      reject(value, `Give an address that starts with https:// or http://, such as ${example}.`);
    }
    const url = new URL(written);
    if (url.username || url.password) reject(value, "Take the user name and password out of the address.");
    return url.search ? reject(value, "Take off the ? and all that follows it.") : url;
  };
}

const withoutSlash = (url: URL): string => url.origin + url.pathname.replace(/\/+$/, "");

export const apiUrl: Read<string> = (value, reject) => {
  const url = webAddress("https://github.example.com/api/v3")(value, reject);
  if (/^(www\.)?github\.com$/.test(url.host)) reject(value, `That is the web site. Its API is at ${GITHUB_API}.`);
  return withoutSlash(url);
};

export const publicUrl: Read<string> = (value, reject) =>
  withoutSlash(webAddress("https://tools.example.com/burndown")(value, reject));

export const origin: Read<string> = (value, reject) => {
  if (text(value, reject).includes("*")) reject(value, "Name each origin in full, such as https://wiki.example.com.");
  const url = webAddress("https://wiki.example.com")(value, reject);
  // Access is granted to a whole origin, so a path would promise a limit that is not kept.
  return url.pathname === "/" ? url.origin : reject(value, `An origin has no path: write ${url.origin}.`);
};

export const hostName: Read<string> = (value, reject) => {
  const address = `http://${text(value, reject).replace(/^https?:\/\//i, "")}`;
  const name = URL.canParse(address) ? new URL(address).hostname.replace(/\.$/, "") : "";
  return /^(\w[\w.-]*|\[[\da-f:]+\])$/.test(name)
    ? name
    : reject(value, "Name each host in full, such as burndown.example.com.");
};

export const redisUrl: Read<string> = (value, reject) => {
  const written = secret(value, reject);
  try {
    const url = new URL(written);
    decodeURIComponent(url.username + url.password);
    if (/^rediss?:$/.test(url.protocol) && url.hostname && !url.hash) return written;
  } catch {}
  return reject(SECRET, "Write redis://HOST:PORT or rediss://USER:PASSWORD@HOST:PORT, with the password URL-encoded.");
};

export const logo: Read<string> = (value, reject) => {
  const written = text(value, reject);
  if (/^data:image\//i.test(written)) return written;
  const url = URL.canParse(written, "https://page.invalid") ? new URL(written, "https://page.invalid") : null;
  return url && /^https?:$/.test(url.protocol) && !url.username && !url.password
    ? written
    : reject(value, "Give an image's https:// address with no password in it, a relative path, or a data:image/ URL.");
};

export const color: Read<string> = (value, reject) => {
  const written = text(value, reject).toLowerCase();
  if (/^#?([\da-f]{3}|[\da-f]{6}|[\da-f]{8})$|^#[\da-f]{4}$/.test(written)) return `#${written.replace("#", "")}`;
  return /^[a-z]+$|^[a-z-]+\([\w\s#%.,/()+-]*\)$/.test(written) && !/url|image/.test(written)
    ? written
    : reject(value, "Give a CSS colour such as #0969da, teal or rgb(9 105 218).");
};
