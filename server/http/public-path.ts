import type { IncomingMessage, RequestListener } from "node:http";

const firstSegment = (path: string): string | undefined => path.split("/")[1];

/**
 * Also serves under the path of `publicUrl`, as a mounted app would, since a proxy may or may not strip that path.
 * One that begins like a route's, such as /github, cannot be told from it, and is left for the proxy to strip.
 */
export function servePublicPath(
  handler: RequestListener,
  publicUrl: string | null,
  routes: readonly { readonly path: string }[],
): RequestListener {
  const prefix = publicUrl ? new URL(publicUrl).pathname.replace(/\/$/, "") : "";
  if (!prefix || routes.some(({ path }) => firstSegment(path) === firstSegment(prefix))) return handler;
  return (request: IncomingMessage & { originalUrl?: string }, response) => {
    const { url = "/" } = request;
    if (url.startsWith(prefix) && "/?".includes(url.charAt(prefix.length))) {
      const rest = url.slice(prefix.length);
      request.originalUrl = url;
      request.url = rest.startsWith("/") ? rest : `/${rest}`;
    }
    handler(request, response);
  };
}
