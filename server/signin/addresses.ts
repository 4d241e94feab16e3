const MAX_NEXT_LENGTH = 1500;

/** GitHub's web site, where people sign in: github.com, an Enterprise Server's host, or TENANT.ghe.com. */
export function webUrlOf(apiUrl: string): string {
  if (apiUrl.endsWith("/api/v3")) return apiUrl.slice(0, -"/api/v3".length);
  const { protocol, host } = new URL(apiUrl);
  return `${protocol}//${host.replace(/^api\./, "")}`;
}

/**
 * Where `next` leads, as what follows `baseUrl` and its slash. It may be a whole URL, or a path with or without the
 * mount path. Whatever would lead out of Burnline, or back into sign-in, gives the front page.
 */
export function readNext(next: string, baseUrl: string): string {
  const root = new URL(`${baseUrl}/`).href;
  const readings = /^\/(?![/\\])/.test(next) ? [next, `.${next}`] : [next];
  const inside = readings.map((each) => URL.parse(each, root)?.href).find((href) => href?.startsWith(root));
  const rest = inside?.slice(root.length) ?? "";
  // A proxy may merge slashes or decode them, and so arrive somewhere else.
  const isDoubtful = /^auth\/|^\/|\/\/|%2f|%5c|;/i.test(rest.replace(/[?#].*/, ""));
  if (isDoubtful) return "";
  // It is kept in a cookie, which has a size limit. The plan matters more than its view.
  return [rest, rest.replace(/\?.*/, "")].find((each) => each.length <= MAX_NEXT_LENGTH) ?? "";
}
