import type { IncomingMessage } from "node:http";
import { BurnlineError } from "../../shared/errors.js";
import type { Config } from "../config/config.js";

/** Express and Connect cut the mount path off `url` and keep the whole here. */
type Mounted = IncomingMessage & { originalUrl?: string; baseUrl?: string };

const HOST = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i;
const UNSAFE_IN_PATH = /[^\w!$&()*+=:@/.~%-]/g;

export const pathOf = (url: string): string => (url.includes("?") ? url.slice(0, url.indexOf("?")) : url);

/** Proxies add to the end of a list, so the first entry is nearest the user and the last nearest us. */
function forwarded({ headers }: IncomingMessage, name: string, place: 0 | -1): string | undefined {
  return headers[`x-forwarded-${name}`]?.toString().split(",").at(place)?.trim() || undefined;
}

/** Who is calling, for limits. One household or server has a whole IPv6 /64, so that counts as one caller. */
export function callerOf(request: IncomingMessage, { trustProxy }: Config): string {
  const written = (trustProxy && forwarded(request, "for", -1)) || request.socket.remoteAddress || "";
  const address = written
    .slice(0, 64)
    .replace(/^\[(.*)\].*|^(?:::ffff:)?([\d.]+)(?::\d+)?$/i, (all, six, four) =>
      all.includes(".") || six ? (six ?? four) : all,
    );
  if (!address.includes(":")) return address;
  const [head = [], tail = []] = address.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...Array(Math.max(0, 8 - head.length - tail.length)).fill("0"), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(":");
}

/** Where this caller reaches us, without a trailing slash. It comes from the request, so it is never cached. */
export function baseUrlOf(request: Mounted, { publicUrl, trustProxy }: Config): string {
  if (publicUrl) return publicUrl;
  const trusted = (name: string): string | undefined => (trustProxy ? forwarded(request, name, 0) : undefined);
  const isSecure = (trusted("proto")?.toLowerCase() ?? ("encrypted" in request.socket ? "https" : "")) === "https";
  const host = trusted("host") ?? request.headers.host ?? "";
  if (!HOST.test(host)) {
    throw new BurnlineError("bad_host", "The Host header is not a host name. Send one, or set publicUrl.", {
      status: 400,
    });
  }
  const prefix = trusted("prefix")?.replace(/^\/*/, "/").replace(/\/$/, "") ?? "";
  const path = prefix + mountPathOf(request);
  return `${isSecure ? "https" : "http"}://${host}${path.replace(UNSAFE_IN_PATH, encodeURIComponent)}`;
}

function mountPathOf({ url = "/", originalUrl = url, baseUrl = "" }: Mounted): string {
  if (originalUrl === url) return baseUrl;
  const [whole, own] = [pathOf(originalUrl), pathOf(url)];
  return whole.startsWith("/") && whole.endsWith(own) ? whole.slice(0, -own.length) : baseUrl;
}

/**
 * The page's URLs are relative, so its own address must end in a slash. Gives where to go if it does not.
 * That is relative too, and so stays under a path that a front proxy has stripped.
 */
export function slashRedirect({ url = "/", originalUrl = url, baseUrl }: Mounted): string | undefined {
  const path = pathOf(originalUrl);
  const wasRewritten = baseUrl !== undefined && baseUrl !== path;
  if (path.endsWith("/") || pathOf(url) !== "/" || wasRewritten) return undefined;
  return `./${path.slice(path.lastIndexOf("/") + 1)}/${originalUrl.slice(path.length)}`;
}
