import type { IncomingMessage } from "node:http";
import { BurnlineError } from "../../shared/errors.js";
import { IMAGE_QUERY_KEYS, readImageOptions } from "../../shared/export/image-options.js";
import { parseProjectName } from "../../shared/github/project-name.js";
import { viewFromQuery, viewToQuery } from "../../shared/view/resolve.js";
import type { View } from "../../shared/view/view.js";
import type { Viewer } from "../access/viewer.js";
import { viewFor } from "../config/config.js";
import { baseUrlOf, callerOf } from "../http/address.js";
import { jsonReply } from "../http/reply.js";
import { checkSameOrigin } from "../http/same-origin.js";
import { type Link, linkUrl } from "../links/link.js";
import type { RepoUrl, RouteHandler } from "../router/route.js";
import { visibleRepos } from "./item-mask.js";
import { planFileFor, rateLimitFor, reposSeenBy } from "./plan-files.js";
import { type LinkDependencies, noSuchLink } from "./shared-image.js";

/** Makes a link to the view that the URL's query describes. */
export const createLink = (deps: LinkDependencies): RouteHandler<RepoUrl> => ({
  async handle({ repo, search, params: { plan: selector = "" } }, viewer, request) {
    const { config, links, client, syncs, sourceOf } = deps;
    checkWrite(request, deps);
    const baseUrl = baseUrlOf(request, config);
    const source = sourceOf(repo.name);
    source.checkSelector(selector);
    const query = spellQuery(new URLSearchParams(search), viewFor(config, repo.name));

    const scope = client.scopeOf(repo.name);
    await syncs.use(scope, source).refresh({ rateLimit: rateLimitFor(deps, request, repo, scope) });
    const repos = await reposSeenBy(deps, repo.name, viewer);
    // A view that cannot be drawn gets its error now, and one that can is ready for the first reader.
    const image = { repo, plan: selector, file: "chart.svg", search: query };
    await planFileFor(deps, image, repos, { caller: callerOf(request, config) });
    const link = await links.create({ name: repo.name.toLowerCase(), selector, query, repos, madeBy: "viewer" });
    return jsonReply(describe(link, baseUrl), 201);
  },
});

/** A link that shows more than the viewer may see is listed without its address and keys. They can still revoke it. */
export const listLinks = (deps: LinkDependencies): RouteHandler<RepoUrl> => ({
  async handle({ repo, params: { plan: selector = "" } }, viewer, request) {
    deps.sourceOf(repo.name).checkSelector(selector);
    const baseUrl = baseUrlOf(request, deps.config);
    const links = await deps.links.list(repo.name.toLowerCase(), selector);
    const described = links.map(async (link) => ({
      ...describe(link, baseUrl),
      ...(!(await seesAllOf(link, viewer, deps)) && { url: null, query: null }),
    }));
    return jsonReply(await Promise.all(described));
  },
});

export const revokeLink = (deps: LinkDependencies): RouteHandler<RepoUrl> => ({
  async handle({ repo, params: { id = "" } }, _viewer, request) {
    checkWrite(request, deps);
    if (!(await deps.links.revoke(repo.name.toLowerCase(), id))) throw noSuchLink();
    return { status: 204 };
  },
});

/** No form can send this type. The body is never read, so it does not matter if a host's parser has taken it. */
function checkWrite(request: IncomingMessage, { config }: LinkDependencies): void {
  checkSameOrigin(request, config);
  // No form can send a DELETE either, and some clients drop the type of a request that has no body.
  if (request.method === "DELETE" && request.headers.origin !== undefined) return;
  if (/^application\/json\s*(;|$)/i.test(request.headers["content-type"] ?? "")) return;
  throw new BurnlineError("json_required", "Send the header Content-Type: application/json.", { status: 415 });
}

/** The image and view keys that differ from the defaults. Throws a 400 for a value that cannot be read. */
function spellQuery(asked: URLSearchParams, defaults: View): string {
  const image = readImageOptions(asked);
  const query = new URLSearchParams(
    IMAGE_QUERY_KEYS.flatMap((key) => (asked.get(key) ? [[key, `${image[key]}`]] : [])),
  );
  for (const [key, value] of viewToQuery(viewFromQuery(asked), defaults)) query.set(key, value);
  return String(query);
}

async function seesAllOf({ name, repos }: Link, viewer: Viewer, { allowlist }: LinkDependencies): Promise<boolean> {
  if (!viewer.isRestricted || !parseProjectName(name)) return true;
  // A link with nothing hidden will also show any repo that joins the project later.
  if (repos === null) return false;
  return (await visibleRepos(allowlist, viewer, repos)).length === repos.length;
}

function describe(link: Link, baseUrl: string): object {
  const { id, selector: plan, query, madeBy, createdAt } = link;
  return { id, url: linkUrl(baseUrl, link, "chart.svg"), plan, query, madeBy, createdAt: new Date(createdAt) };
}
