import { LRUCache } from "lru-cache";
import { BurnlineError } from "../../shared/errors.js";
import { pathOf } from "../http/address.js";
import { LIMITS } from "../limits.js";
import type { Services } from "../services.js";
import { apiRouter } from "./api.js";
import { githubRouter } from "./github.js";
import { operationsRouter } from "./operations.js";
import { pageRouter } from "./page.js";
import { repoListRouter } from "./repo-lists.js";
import { type Route, type Router, refusal } from "./route.js";
import { webhookRouter } from "./webhook.js";

const ROUTERS: readonly Router[] = [
  apiRouter,
  githubRouter,
  repoListRouter,
  pageRouter,
  operationsRouter,
  webhookRouter,
];

/** Gives a function from a URL to its route, or to undefined for a URL that is not ours. */
export function createRouter(services: Services): (url: string) => Route | undefined {
  const known = new LRUCache<string, Route>({ maxSize: 2 ** 21, sizeCalculation: (_, url) => 1000 + url.length * 4 });

  function find(url: string): Route | undefined {
    const path = pathOf(url);
    for (const router of ROUTERS) {
      const route = router(services, path, url.slice(path.length + 1));
      if (!route) continue;
      if (url.length > LIMITS.urlLength) return { ...refusal(urlTooLong()), isOpen: true };
      known.set(url, route);
      return route;
    }
    return undefined;
  }

  return (url) => known.get(url) ?? find(url);
}

function urlTooLong(): BurnlineError {
  const message = `The URL is longer than ${LIMITS.urlLength} characters. Move long lists, such as holidays, to the config.`;
  return new BurnlineError("url_too_long", message, { status: 414 });
}
