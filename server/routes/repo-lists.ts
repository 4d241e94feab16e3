import type { PublicConfig } from "../../shared/view/public-config.js";
import { jsonBody } from "../cache/body.js";
import type { Outcome } from "../cache/freshness.js";
import { publicConfig } from "../config/public.js";
import type { ListedRepo } from "../github/owner-listing.js";
import { namesWithIssues } from "../github/owner-listing.js";
import type { Exchange } from "../http/exchange.js";
import type { Listed } from "../proxy/owners.js";
import type { Services } from "../services.js";
import type { Router } from "./route.js";

type Entry = NonNullable<PublicConfig["repos"]>[number];

const WORST_FIRST: readonly Outcome[] = ["STALE", "MISS", "REVALIDATED", "HIT"];

const nameOf = (entry: Entry): string => (typeof entry === "string" ? entry : entry.name);
const isWildcard = (name: string): boolean => name.endsWith("/*");

/** The two routes that name repos, and so are cut down for each viewer. */
export const repoListRouter: Router = (services, path) => {
  if (path === "/config.json") return { repo: null, answer: (exchange) => sendConfig(services, exchange) };
  if (path === "/api/repos.json") return { repo: null, answer: (exchange) => sendRepos(services, exchange) };
  return undefined;
};

export function visibleRepos(
  { allowlist, gate }: Services,
  exchange: Exchange,
  repos: readonly ListedRepo[],
): Promise<ListedRepo[]> {
  const allowed = repos.filter((repo) => allowlist.find(repo.full_name));
  return gate.visible(exchange, allowed, (repo) => allowlist.find(repo.full_name)?.name as string);
}

/** What `owner/*` adds for this viewer, beside the repos that are named. */
async function expand(services: Services, exchange: Exchange, wildcard: string): Promise<Listed & { names: string[] }> {
  const listed = await services.owners.list(wildcard.slice(0, -2));
  const unnamed = listed.repos.filter((repo) => !services.allowlist.find(repo.full_name)?.isNamed);
  return { ...listed, names: namesWithIssues(await visibleRepos(services, exchange, unnamed)) };
}

async function sendRepos(services: Services, exchange: Exchange): Promise<void> {
  const listings: Listed[] = [];
  const lists = await Promise.all(
    services.context.config.repos.map(async ({ name }) => {
      if (!isWildcard(name)) return services.gate.visible(exchange, [name], String);
      const listing = await expand(services, exchange, name);
      listings.push(listing);
      return listing.names;
    }),
  );
  const outcome = WORST_FIRST.find((each) => listings.some((listing) => listing.outcome === each)) ?? "HIT";
  const checkedAt = Math.min(...listings.map(({ copy }) => copy.checkedAt));
  exchange.sendData({ body: await jsonBody(lists.flat()), checkedAt }, outcome);
}

async function sendConfig(services: Services, exchange: Exchange): Promise<void> {
  const { config, runtime } = services.context;
  const shown = publicConfig(config);
  const repos = services.gate.isPerViewer ? await entriesFor(services, exchange, shown.repos ?? []) : shown.repos;
  // The page's own calls are relative, so they work behind a proxy that we were not told of.
  const addresses = { serverUrl: ".", apiUrl: `${exchange.baseUrl}/github` };
  exchange.send(await jsonBody({ ...shown, ...runtime.page, ...addresses, repos }));
}

/** `owner/*` stays for a viewer who may see some repo of it: the page takes that entry's view keys from it. */
async function entriesFor(services: Services, exchange: Exchange, entries: readonly Entry[]): Promise<Entry[]> {
  const named = entries.map(nameOf).filter((name) => !isWildcard(name));
  const visible = await services.gate.visible(exchange, named, String);
  const isShown = async (name: string): Promise<boolean> => {
    if (!isWildcard(name)) return visible.includes(name);
    if (visible.some((each) => each.toLowerCase().startsWith(name.slice(0, -1).toLowerCase()))) return true;
    // The page must load while GitHub is down, if only to say so.
    const listing = await expand(services, exchange, name).catch(() => undefined);
    return Boolean(listing?.names.length);
  };
  const shown = await Promise.all(entries.map((entry) => isShown(nameOf(entry))));
  return entries.filter((_, index) => shown[index]);
}
