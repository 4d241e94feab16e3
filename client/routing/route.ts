export interface Route {
  /** What follows the `#`: no part, an owner, or a repo or project and perhaps a plan. Null with no `#` at all. */
  readonly parts: readonly string[] | null;
  /** The parameters before the `#`, overlaid with those after it. */
  readonly query: URLSearchParams;
}

/** A null value takes the key out of the address. */
export type QueryChanges = Readonly<Record<string, string | null>>;

/** Keys that are about one milestone, which links to another screen leave out. */
export const MILESTONE_KEYS = ["start", "due", "asOf", "assignee", "label", "without", "job", "zoom", "day", "with"];

export const without = (keys: readonly string[]): QueryChanges => Object.fromEntries(keys.map((key) => [key, null]));

function splitHash(url: URL): [path: string, query: URLSearchParams] {
  // burnchart's links begin with `#!`.
  const [, path = "", query] = /^#?!?([^?]*)(.*)/.exec(url.hash) ?? [];
  return [path, new URLSearchParams(query)];
}

export function readRoute(address: string): Route {
  const url = new URL(address);
  const [path, query] = splitHash(url);
  const before = [...url.searchParams].filter(([key]) => !query.has(key));
  return {
    parts: path ? path.split("/").filter(Boolean) : null,
    query: new URLSearchParams([...before, ...query]),
  };
}

/** `address` with some keys changed, and with another path after the `#` if one is given. */
export function changeAddress(address: string, changes: QueryChanges, newPath?: string): string {
  const url = new URL(address);
  const [path, query] = splitHash(url);
  for (const [key, value] of Object.entries(changes)) {
    if (url.searchParams.has(key)) url.searchParams.delete(key);
    if (value === null) query.delete(key);
    else query.set(key, value);
  }
  const readable = `${query}`.replace(/%2[CF]/g, decodeURIComponent);
  url.hash = (newPath ?? path) + (readable && `?${readable}`);
  return url.href;
}
