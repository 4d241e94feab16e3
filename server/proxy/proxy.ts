import { BurnlineError } from "../../shared/errors.js";
import { malformedReply } from "../../shared/github/failure.js";
import { parseLinks } from "../../shared/github/paging.js";
import type { AllowedRepo } from "../access/allowlist.js";
import type { RateLimiter } from "../access/rate-limiter.js";
import { isRecord } from "../base/json.js";
import { jsonBody } from "../cache/body.js";
import type { Invalidator } from "../cache/invalidator.js";
import type { GitHubClient } from "../github/client.js";
import { readJson } from "../github/json.js";
import type { Priority } from "../github/priority.js";
import { scrub } from "../github/scrub.js";
import type { CallerShares } from "./caller-shares.js";
import { type Endpoint, knownParameters, pageSize } from "./endpoints.js";
import { RequestCosts } from "./request-costs.js";
import type { CachedResponse, CacheResult, Resource, ResponseCache, ResponseContent } from "./response-cache.js";

/** An allowed endpoint of an allowed repo, with a checked query. */
export interface ProxyRequest extends Resource {
  readonly repo: AllowedRepo;
  readonly endpoint: Endpoint;
  /** Below `repos/owner/name`. */
  readonly path: string;
  readonly query: URLSearchParams;
}

const PAGE_PARAMETERS = ["page", "after", "before"];
const RELATIONS = ["prev", "next", "last", "first"];

interface Dependencies {
  readonly client: GitHubClient;
  readonly cache: ResponseCache;
  readonly rateLimiter: RateLimiter;
  readonly shares: CallerShares;
  readonly invalidator: Invalidator;
}

/** Fetches GitHub's own responses for callers, with what they may not see taken out. */
export class GitHubProxy {
  readonly #costs = new RequestCosts();

  constructor(
    private readonly exposeBodies: boolean,
    private readonly deps: Dependencies,
  ) {}

  createRequest(repo: AllowedRepo, endpoint: Endpoint, path: string, query: URLSearchParams): ProxyRequest {
    const scope = this.deps.client.scopeOf(repo.name);
    // Replicas may differ in exposeBodies, and must then not share responses.
    const keyOf = (search: URLSearchParams): string =>
      `${scope.key}${this.exposeBodies ? "whole" : "reply"}:${path}?${search}`;
    const first = new URLSearchParams([...query].filter(([name]) => !PAGE_PARAMETERS.includes(name)));
    const firstPageKey = first.size < query.size ? keyOf(first) : undefined;
    return { repo, endpoint, path, query, scope, firstPageKey, key: keyOf(query) };
  }

  /** The cached response, if it can be sent without asking GitHub. */
  getFresh(request: ProxyRequest): CachedResponse | undefined {
    return this.deps.cache.getFresh(request);
  }

  /** A call to GitHub, if one is needed, counts against the rate limit of `caller`. */
  async get(request: ProxyRequest, caller: string): Promise<CacheResult> {
    const { cache, rateLimiter, shares } = this.deps;
    const { repo, endpoint, path, scope } = request;
    const { cost, partition, isEssential } = this.#costs.costOf(request);
    const result = await cache.get(request, {
      partition,
      load: (previous) => {
        // GitHub charges nothing for a 304, unless the call was anonymous.
        const wasFree = ({ body }: ResponseContent): boolean =>
          body === previous?.body && scope.credential.kind !== "none";
        const charge = { caller, quota: scope.credential.quota, cost, isRevalidation: previous !== undefined };
        const load = (priority: Priority): Promise<ResponseContent> => {
          const call = (): Promise<ResponseContent> =>
            this.#load(request, previous, { priority, mayUseReserve: isEssential && !previous });
          return cost === 0 ? call() : rateLimiter.run(charge, call, wasFree);
        };
        // A repo that the config names has only a few such pages, however often they are asked for.
        return isEssential && repo.isNamed ? load("waiting") : shares.run(caller, scope.credential, load, wasFree);
      },
    });
    const next = result.response.links.find(([relation]) => relation === "next")?.[1];
    if (next)
      this.#costs.recordNextPage(this.createRequest(repo, endpoint, path, new URLSearchParams(next)), partition);
    return result;
  }

  async #load(
    request: ProxyRequest,
    previous: CachedResponse | undefined,
    urgency: { priority: Priority; mayUseReserve: boolean },
  ): Promise<ResponseContent> {
    const { repo, endpoint, path, query } = request;
    const subject = repo.name;
    try {
      const reply = await this.deps.client.get({
        subject,
        url: `/repos/${subject}${path}${query.size > 0 ? `?${query}` : ""}`,
        etag: previous?.validator,
        ...urgency,
        checkRedirect: endpoint.isItem && ((to) => this.#checkSameRepo(subject, to)),
      });
      if (reply.status === 304 && previous) return previous;
      const json = readJson(reply, endpoint.isItem ? subject + path : subject);
      if (endpoint.isList ? !Array.isArray(json) : !isEntity(json)) throw malformedReply(subject);
      this.#costs.recordResponse(request, json);
      scrub(json, this.exposeBodies);
      const links = linksOf(reply.headers.get("link"), endpoint);
      // A full last page can gain a next one and keep its ETag, which a 304 would hide.
      const isFullLastPage =
        Array.isArray(json) && json.length >= pageSize(query) && !links.some(([relation]) => relation === "next");
      const validator = isFullLastPage ? null : reply.headers.get("etag");
      return { body: await jsonBody(json, String(links)), links, validator };
    } catch (error) {
      if (isAboutRepo(error, request, previous)) this.deps.invalidator.purgeIfAccessGone(error, request.scope);
      throw error;
    }
  }

  /** A renamed repo redirects, and so does an issue that was transferred to one that may not be allowed. */
  async #checkSameRepo(subject: string, to: string): Promise<void> {
    const repo = readJson(await this.deps.client.get({ subject, url: `/repos/${subject}` }), subject);
    const homes = isRecord(repo) ? [`/repositories/${repo.id}/`, `/repos/${repo.full_name}/`] : [];
    if (homes.some((home) => to.toLowerCase().startsWith(home.toLowerCase()))) return;
    const message = `This issue was transferred out of ${subject}. Ask for it under its new repository.`;
    throw new BurnlineError("transferred", message, { status: 404 });
  }
}

/** A gateway's `{ "message": … }` with status 200 must not replace a good response. */
const isEntity = (json: unknown): boolean =>
  isRecord(json) && ["id", "number", "name", "full_name"].some((key) => key in json);

/**
 * Whether an error is about the whole repo, and not about one item of it. If every 404 purged the repo's cache,
 * anyone could purge it by asking for an issue that does not exist.
 */
function isAboutRepo(error: unknown, { endpoint, query }: ProxyRequest, previous: CachedResponse | undefined): boolean {
  const code = error instanceof BurnlineError ? error.code : "";
  if (["bad_credentials", "sso_required", "blocked"].includes(code)) return true;
  if (endpoint.isCommits) return code === "not_found" && previous !== undefined;
  if (code !== "not_found") return code === "missing_permission" && (!endpoint.isItem || previous !== undefined);
  const couldBeMadeUp = [...query.keys()].some((name) => !["state", "per_page", "sort", "direction"].includes(name));
  return previous !== undefined || !(endpoint.isItem || couldBeMadeUp);
}

/** Only a link's query is kept. Its path names the repo by id, and we know which repo this is. */
function linksOf(header: string | null, { parameters }: Endpoint): ResponseContent["links"] {
  return [...parseLinks(header)]
    .filter(([relation]) => RELATIONS.includes(relation))
    .map(([relation, url]) => {
      const given = new URLSearchParams(/\?([^#]*)/.exec(url)?.[1]);
      const query = knownParameters(given, parameters);
      // Clients read the page's number from a link.
      if (given.get("page") === "1") query.set("page", "1");
      return [relation, String(query)] as const;
    });
}
