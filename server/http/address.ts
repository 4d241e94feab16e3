import type { IncomingMessage } from "node:http";
import ipaddr from "ipaddr.js";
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

/** The caller's IP address, for rate limits. One household or server has a whole IPv6 /64, so that counts as one caller. */
export function callerOf(request: IncomingMessage, { trustProxy }: Pick<Config, "trustProxy">): string {
  const written = (trustProxy && forwarded(request, "for", -1)) || request.socket.remoteAddress || "";
  // Some proxies add the port, as in 192.0.2.1:80 or [2001:db8::1]:80.
  const address = written.slice(0, 64).replace(/^\[(.*)\].*|^([\d.]+):\d+$/, "$1$2");
  if (!ipaddr.IPv6.isValid(address)) return address;
  const ip = ipaddr.IPv6.parse(address);
  return ip.isIPv4MappedAddress() ? ip.toIPv4Address().toString() : ip.parts.slice(0, 4).join(":");
}

/** Where this caller reaches us, without a trailing slash. It comes from the request, so it is never cached. */
export function baseUrlOf(
  request: Mounted,
  { publicUrl, trustProxy }: Pick<Config, "publicUrl" | "trustProxy">,
): string {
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
