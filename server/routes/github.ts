import { BurnlineError } from "../../shared/errors.js";
import { jsonBody } from "../cache/body.js";
import type { Answer, Content } from "../cache/copies.js";
import type { Exchange } from "../http/exchange.js";
import { DEFAULT_PAGE_SIZE, findEndpoint, PAGING, readQuery } from "../proxy/endpoints.js";
import type { Services } from "../services.js";
import { visibleRepos } from "./repo-lists.js";
import { lazily, NOT_SERVED, type Route, type Router, refusal } from "./route.js";

const REPO_PATH = /^\/github\/repos\/([^/]+\/[^/]+)(.*)$/;
const OWNER_PATH = /^\/github\/(?:orgs|users)\/([\w-]+)\/repos$/;

export const githubRouter: Router = (services, path, search) => {
  if (!path.startsWith("/github/")) return undefined;
  const { allowlist, proxy, copies, context } = services;
  const askedOwner = OWNER_PATH.exec(path)?.[1];
  if (askedOwner) {
    const owner = allowlist.findOwner(askedOwner);
    return owner ? ownerRoute(services, owner, path, search) : NOT_SERVED;
  }
  const [, asked, rest = ""] = REPO_PATH.exec(path) ?? [];
  const endpoint = findEndpoint(rest, context.config.commits);
  if (!asked || !endpoint) return refusal(endpointNotAllowed(rest));
  const repo = allowlist.find(asked);
  if (!repo) return NOT_SERVED;

  const target = lazily(() => proxy.target(repo, endpoint, rest, readQuery(search, endpoint.parameters)));
  const ownPath = `/github/repos/${repo.name}${rest}`;
  return {
    repo: repo.name,
    answer(exchange) {
      const copy = copies.fresh(target());
      if (copy) return send(exchange, ownPath, { copy, outcome: "HIT" });
      return proxy.get(target(), exchange.caller).then((answer) => send(exchange, ownPath, answer));
    },
  };
};

/** The list is cut per viewer, so it is paged here and not by GitHub. */
function ownerRoute(services: Services, owner: string, path: string, search: string): Route {
  return {
    repo: null,
    async answer(exchange) {
      const query = readQuery(search, PAGING);
      const { repos, copy, outcome } = await services.owners.list(owner);
      const visible = await visibleRepos(services, exchange, repos);
      const page = Number(query.get("page") ?? 1);
      const size = Number(query.get("per_page") ?? DEFAULT_PAGE_SIZE);
      const last = Math.ceil(visible.length / size);
      const pages = { ...(page > 1 && { prev: page - 1, first: 1 }), ...(page < last && { next: page + 1, last }) };
      const links: Content["links"] = Object.entries(pages).map(([name, to]) => [name, `per_page=${size}&page=${to}`]);
      const body = await jsonBody(visible.slice((page - 1) * size, page * size), String(links));
      send(exchange, path, { copy: { ...copy, body, links }, outcome });
    },
  };
}

function send(exchange: Exchange, path: string, { copy, outcome }: Answer): undefined {
  if (copy.links.length === 0) return exchange.sendData(copy, outcome);
  const { baseUrl } = exchange;
  const link = ([relation, query]: Content["links"][number]): string =>
    `<${baseUrl}${path}?${query}>; rel="${relation}"`;
  return exchange.sendData(
    copy,
    outcome,
    () => ({ ...exchange.headers(), Link: copy.links.map(link).join(", ") }),
    baseUrl,
  );
}

function endpointNotAllowed(path: string): BurnlineError {
  const message =
    path === "/commits"
      ? 'Commits are switched off. Set "commits": true in the config.'
      : "This part of GitHub's API is not served. Ask for repos/OWNER/NAME, its milestones, issues or issue events.";
  return new BurnlineError("endpoint_not_allowed", message, { status: 404 });
}
