import { BurnlineError } from "../../shared/errors.js";
import { malformedReply } from "../../shared/github/failure.js";
import { parseLinks } from "../../shared/github/link.js";
import type { AllowedRepo } from "../access/allowlist.js";
import type { Budgets } from "../access/budget.js";
import { jsonBody } from "../cache/body.js";
import type { Answer, Content, Copies, Copy, Resource } from "../cache/copies.js";
import type { Context } from "../context.js";
import { isRecord, readJson } from "../github/json.js";
import { scrub } from "../github/scrub.js";
import { type Endpoint, knownParameters, pageSize } from "./endpoints.js";
import { Leads } from "./leads.js";

/** An allowed endpoint of an allowed repo, with a checked query. */
export interface Target extends Resource {
  readonly repo: AllowedRepo;
  readonly endpoint: Endpoint;
  /** Below `repos/owner/name`. */
  readonly path: string;
  readonly query: URLSearchParams;
}

const PLACE = ["page", "after", "before"];
const RELATIONS = ["prev", "next", "last", "first"];

/** Reads GitHub's own replies for callers, with what they may not see taken out. */
export class GitHubProxy {
  readonly #leads = new Leads();

  constructor(
    private readonly context: Context,
    private readonly copies: Copies,
    private readonly budgets: Budgets,
  ) {}

  target(repo: AllowedRepo, endpoint: Endpoint, path: string, query: URLSearchParams): Target {
    const scope = this.context.scopeOf(repo.name);
    // Replicas may differ in exposeBodies, and must then not share copies.
    const keyOf = (search: URLSearchParams): string =>
      `${scope.key}${this.context.config.exposeBodies ? "whole" : "reply"}:${path}?${search}`;
    const first = new URLSearchParams([...query].filter(([name]) => !PLACE.includes(name)));
    const firstPage = first.size < query.size ? keyOf(first) : undefined;
    return { repo, endpoint, path, query, scope, firstPage, key: keyOf(query) };
  }

  async get(target: Target, caller: string): Promise<Answer> {
    const { repo, endpoint, path, scope } = target;
    const { isUsual, isBasic, cost } = this.#leads.standingOf(target);
    const answer = await this.copies.get(target, {
      isUsual,
      load: (previous) => {
        const load = (): Promise<Content> => this.#load(target, previous, isBasic && !previous);
        const wasFree = ({ body }: Content): boolean => body === previous?.body && scope.credential.kind !== "none";
        const bill = { caller, quota: scope.credential.quota, cost, isRenewal: previous !== undefined };
        return cost === 0 ? load() : this.budgets.spend(bill, load, wasFree);
      },
    });
    const next = answer.copy.links.find(([relation]) => relation === "next")?.[1];
    if (next) this.#leads.noteNextPage(this.target(repo, endpoint, path, new URLSearchParams(next)), isUsual);
    return answer;
  }

  async #load(target: Target, previous: Copy | undefined, mayUseReserve: boolean): Promise<Content> {
    const { repo, endpoint, path, query } = target;
    const subject = repo.name;
    try {
      const reply = await this.context.client.get({
        subject,
        url: `/repos/${subject}${path}${query.size > 0 ? `?${query}` : ""}`,
        etag: previous?.validator,
        mayUseReserve,
        checkRedirect: endpoint.isItem && ((to) => this.#checkSameRepo(subject, to)),
      });
      if (reply.status === 304 && previous) return previous;
      const json = readJson(reply, endpoint.isItem ? subject + path : subject);
      if (endpoint.isList ? !Array.isArray(json) : !isEntity(json)) throw malformedReply(subject);
      this.#leads.noteReply(target, json);
      scrub(json, this.context.config.exposeBodies);
      const links = linksOf(reply.headers.get("link"), endpoint);
      // A full last page can gain a next one and keep its ETag, which a 304 would hide.
      const isFullLastPage =
        Array.isArray(json) && json.length >= pageSize(query) && !links.some(([relation]) => relation === "next");
      const validator = isFullLastPage ? null : reply.headers.get("etag");
      return { body: await jsonBody(json, String(links)), links, validator };
    } catch (error) {
      if (isAboutRepo(error, target, previous)) this.context.purgeIfGone(error, target.scope);
      throw error;
    }
  }

  /** A renamed repo redirects, and so does an issue that was transferred to one that may not be allowed. */
  async #checkSameRepo(subject: string, to: string): Promise<void> {
    const repo = readJson(await this.context.client.get({ subject, url: `/repos/${subject}` }), subject);
    const homes = isRecord(repo) ? [`/repositories/${repo.id}/`, `/repos/${repo.full_name}/`] : [];
    if (homes.some((home) => to.toLowerCase().startsWith(home.toLowerCase()))) return;
    const message = `This issue was transferred out of ${subject}. Ask for it under its new repository.`;
    throw new BurnlineError("transferred", message, { status: 404 });
  }
}

/** A gateway's `{ "message": … }` with status 200 must not replace a good copy. */
const isEntity = (json: unknown): boolean =>
  isRecord(json) && ["id", "number", "name", "full_name"].some((key) => key in json);

/** If every 404 emptied a repo's cache, anyone could empty it by asking for an issue that does not exist. */
function isAboutRepo(error: unknown, { endpoint, query }: Target, previous: Copy | undefined): boolean {
  const code = error instanceof BurnlineError ? error.code : "";
  if (["bad_credentials", "sso_required", "blocked"].includes(code)) return true;
  if (endpoint.isCommits) return code === "not_found" && previous !== undefined;
  if (code !== "not_found") return code === "missing_permission" && (!endpoint.isItem || previous !== undefined);
  const couldBeMadeUp = [...query.keys()].some((name) => !["state", "per_page", "sort", "direction"].includes(name));
  return previous !== undefined || !(endpoint.isItem || couldBeMadeUp);
}

/** Only a link's query is kept. Its path names the repo by id, and we know which repo this is. */
function linksOf(header: string | null, { parameters }: Endpoint): Content["links"] {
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
