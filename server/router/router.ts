import type { AllowedRepo, Allowlist } from "../access/allowlist.js";
import { pathOf } from "../http/address.js";
import type { Route, RouteUrl } from "./route.js";

/** A URL, and the routes that have its path. */
export interface Match {
  /** One for each method. */
  readonly routes: readonly Route[];
  /** `repo` is set if the path has an `:owner/:name` or `projects/:owner/:project` that is in the allowlist. */
  readonly url: RouteUrl & { readonly repo: AllowedRepo | undefined };
}

/** Path parameters that match less than any one segment. */
const PARAMETERS: Readonly<Record<string, string>> = {
  number: "[1-9]\\d{0,8}",
  project: "[1-9]\\d{0,8}",
  login: "[\\w-]+",
  file: "\\w[\\w.-]{0,199}",
};

/** Returns a function that matches a URL against the table, where the first path that fits wins. */
export function createRouter(table: readonly Route[], allowlist: Allowlist): (url: string) => Match | undefined {
  const paths = [...new Set(table.map(({ path }) => path))].map((path) => ({
    pattern: compile(path),
    routes: table.filter((route) => route.path === path),
  }));
  return (requestUrl) => {
    const path = pathOf(requestUrl);
    for (const { pattern, routes } of paths) {
      const found = pattern.exec(path);
      if (!found) continue;
      const params = found.groups ?? {};
      const name = nameIn(params);
      const repo = name ? allowlist.find(name) : undefined;
      const url = { path, search: requestUrl.slice(path.length + 1), params, repo };
      if (routes.every(({ handler }) => handler.claims?.(url) ?? true)) return { routes, url };
    }
    return undefined;
  };
}

function nameIn({ owner, name, project }: RouteUrl["params"]): string | undefined {
  return project ? `projects/${owner}/${project}` : name && `${owner}/${name}`;
}

function compile(path: string): RegExp {
  const source = path
    .replaceAll(".", "\\.")
    .replace(/\*$/, ".*")
    .replace(/:(\w+)/g, (_, name: string) => `(?<${name}>${PARAMETERS[name] ?? "[^/]+"})`);
  return new RegExp(`^${source}$`);
}
