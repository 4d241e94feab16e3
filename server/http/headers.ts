import type { IncomingMessage, ServerResponse } from "node:http";
import helmet, { type HelmetOptions } from "helmet";
import type { Config } from "../config/config.js";

export type Headers = Record<string, string>;

/** Decides a reply's security and caching headers. */
export type ReplyKind = "page" | "data" | "image" | "script" | "asset";

export type HeaderSets = Readonly<Record<ReplyKind, Readonly<Headers>>>;

const SELF = "'self'";
const NONE = "'none'";
/** Shared caches must not keep a reply, and all others, GitHub's image proxy among them, must ask before reuse. */
const REVALIDATE = "private, no-cache";

/** The headers that each kind of reply always has. They never vary by request, so helmet runs once, here. */
export function headerSets(config: Config): HeaderSets {
  const { allowedOrigins, publicUrl } = config;
  const framing = { frameAncestors: [SELF, ...allowedOrigins] };
  const set = (directives: Record<string, string[]>, isEmbedded: boolean, cacheControl = REVALIDATE): Headers => ({
    ...helmetHeaders({
      contentSecurityPolicy: { useDefaults: false, directives: { defaultSrc: [NONE], ...directives, ...framing } },
      crossOriginResourcePolicy: { policy: isEmbedded ? "cross-origin" : "same-origin" },
      xFrameOptions: allowedOrigins.length === 0,
      // This one binds a whole host, so it is sent only where the config says that the host speaks HTTPS.
      strictTransportSecurity: publicUrl?.startsWith("https:") ? { includeSubDomains: false } : false,
      // Browsers complain of the first two on plain HTTP; the others guard browsers and plug-ins long gone.
      crossOriginOpenerPolicy: false,
      originAgentCluster: false,
      xDnsPrefetchControl: false,
      xDownloadOptions: false,
      xPermittedCrossDomainPolicies: false,
      xXssProtection: false,
    }),
    "Cache-Control": cacheControl,
    Vary: allowedOrigins.length > 0 ? "Accept-Encoding, Origin" : "Accept-Encoding",
  });
  const page = {
    scriptSrc: [SELF],
    styleSrc: [SELF],
    fontSrc: [SELF],
    connectSrc: publicUrl ? [SELF, new URL(publicUrl).origin] : [SELF],
    imgSrc: [SELF, "data:", "blob:", ...imageOrigins(config)],
    baseUri: [NONE],
    formAction: [SELF],
  };
  return {
    page: set(page, false),
    data: set({}, false),
    image: set({}, true),
    script: set({}, true),
    asset: set({}, true, "private, max-age=31536000, immutable"),
  };
}

function helmetHeaders(options: HelmetOptions): Headers {
  const headers: Headers = {};
  const recorder = {
    setHeader(name: string, value: string): void {
      headers[name] = value;
    },
    removeHeader(): void {},
  };
  helmet(options)({} as IncomingMessage, recorder as unknown as ServerResponse, (error) => {
    if (error) throw error;
  });
  return headers;
}

function imageOrigins({ apiUrl, theme }: Config): string[] {
  const { protocol, host, hostname } = new URL(apiUrl);
  const web = host.replace(/^api\./, "");
  const isNamed = !/^[\d.]+$|^\[/.test(hostname);
  // Enterprise serves avatars from its own host, or from a subdomain of it.
  const enterprise = isNamed ? [`${protocol}//${web}`, `${protocol}//avatars.${web}`] : [`${protocol}//${host}`];
  const logo = /^https?:/i.test(theme.logo ?? "") ? [new URL(theme.logo as string).origin] : [];
  const avatars = ["https://avatars.githubusercontent.com", "https://private-avatars.githubusercontent.com"];
  // A policy has no way to name an IPv6 address.
  return [...avatars, ...(web === "github.com" ? [] : enterprise), ...logo].filter((origin) =>
    /^[\w.:/-]+$/.test(origin),
  );
}
