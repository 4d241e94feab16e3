import type { IncomingMessage } from "node:http";
import { BurnlineError } from "../../shared/errors.js";
import type { Reply } from "../http/reply.js";
import { type Endpoint, readQuery } from "../proxy/endpoints.js";
import type { GitHubProxy, ProxyRequest } from "../proxy/proxy.js";
import type { CachedResponse, CacheResult } from "../proxy/response-cache.js";
import type { CacheLookup, RepoUrl, RouteHandler } from "../router/route.js";

export interface GitHubDependencies {
  readonly proxy: GitHubProxy;
  /** The config key of that name. */
  readonly commits: boolean;
  callerOf(request: IncomingMessage): string;
}

/** Captures the part of a path that is below the repo. */
const REPO_PATH = /^\/github\/repos\/[^/]+\/[^/]+(.*)$/;

const belowRepo = (path: string): string => REPO_PATH.exec(path)?.[1] ?? "";

/** One endpoint of GitHub's API for a repo, through the proxy. */
export function githubEndpoint({ proxy, callerOf }: GitHubDependencies, endpoint: Endpoint): RouteHandler<RepoUrl> {
  const parse = ({ repo, path, search }: RepoUrl): ProxyRequest =>
    proxy.createRequest(repo, endpoint, belowRepo(path), readQuery(search, endpoint.parameters));
  return {
    async handle(url, _viewer, request) {
      const wanted = parse(url);
      return toReply(wanted, await proxy.get(wanted, callerOf(request)));
    },
    lookup(url): CacheLookup<CachedResponse> {
      const wanted = parse(url);
      return {
        find: () => proxy.getFresh(wanted),
        toReply: (response) => toReply(wanted, { response, outcome: "HIT" }),
      };
    },
  };
}

export const unknownEndpoint: RouteHandler = {
  handle({ path }) {
    const message =
      belowRepo(path) === "/commits"
        ? 'Commits are switched off. Set "commits": true in the config.'
        : "This part of GitHub's API is not served. Ask for repos/OWNER/NAME, its milestones, issues or issue events.";
    throw new BurnlineError("endpoint_not_allowed", message, { status: 404 });
  },
};

function toReply({ repo, path }: ProxyRequest, { response: { body, links, checkedAt }, outcome }: CacheResult): Reply {
  return {
    body,
    links: links.map(([relation, query]) => [relation, `/github/repos/${repo.name}${path}?${query}`]),
    cache: { outcome, checkedAt },
  };
}
