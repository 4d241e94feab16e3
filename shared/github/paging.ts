/** The most items that GitHub puts on a page. */
export const PAGE_SIZE = 100;

/** The addresses in a `Link` header, by relation. */
export function parseLinks(header: string | null | undefined): Map<string, string> {
  const links = [...(header ?? "").matchAll(/<([^<>]*)>\s*;\s*rel="?(\w+)/g)];
  return new Map(links.map(([, url = "", relation = ""]) => [relation, url]));
}
