import type { Metrics } from "../base/metrics.js";
import type { ClientFiles } from "../http/client-files.js";
import { LINK_FILES } from "../links/link.js";
import type { Overview } from "../overview/overview.js";
import { servedEndpoints } from "../proxy/endpoints.js";
import { FORMATS } from "../render/formats.js";
import type { Route, RouteHandler } from "../router/route.js";
import type { SignInHandlers } from "../signin/handlers.js";
import { type GitHubDependencies, githubEndpoint, unknownEndpoint } from "./github.js";
import { createLink, listLinks, revokeLink } from "./links.js";
import { live } from "./live.js";
import { health, prometheus, signedOutMetrics } from "./operations.js";
import { overviewJson } from "./overview.js";
import { asset, clientFile } from "./page.js";
import { pageConfig } from "./page-config.js";
import type { PlanDependencies } from "./plan-files.js";
import { iterationList, planFile, planList } from "./plans.js";
import { ownerRepos, type RepoListDependencies, repoNames } from "./repo-lists.js";
import { type LinkDependencies, sharedImage, unknownSharedFile } from "./shared-image.js";
import { type WebhookDependencies, webhook } from "./webhook.js";

/** What each file of handlers needs. */
interface Dependencies {
  readonly plans: PlanDependencies;
  /** Null unless share links are on. */
  readonly links: LinkDependencies | null;
  readonly github: GitHubDependencies;
  readonly repoLists: RepoListDependencies;
  readonly webhooks: WebhookDependencies;
  readonly overview: Overview;
  readonly files: ClientFiles;
  readonly metrics: Metrics;
  readonly signIn: SignInHandlers | undefined;
}

/** The rows that a repo and a project both have. Each path follows `/api/O/R` and `/api/projects/O/N`. */
function forBoth(rows: readonly Omit<Extract<Route, { access: "repo" }>, "access">[]): Route[] {
  return ["/api/:owner/:name", "/api/projects/:owner/:project"].flatMap((prefix) =>
    rows.map((row): Route => ({ ...row, path: prefix + row.path, access: "repo" })),
  );
}

function linkRoutes(links: LinkDependencies): Route[] {
  return [
    ...forBoth([
      { method: "GET", path: "/:plan/links", handler: listLinks(links) },
      { method: "POST", path: "/:plan/links", handler: createLink(links) },
      { method: "DELETE", path: "/:plan/links/:id", handler: revokeLink(links) },
    ]),
    ...LINK_FILES.map((file): Route => {
      return { method: "GET", path: `/shared/:token/${file}`, access: "public", handler: sharedImage(links, file) };
    }),
    { method: "GET", path: "/shared/*", access: "public", handler: unknownSharedFile },
  ];
}

/** Every route of the server. The first path that matches wins. router/route.ts explains the columns. */
export function routeTable({
  plans,
  links,
  github,
  repoLists,
  webhooks,
  overview,
  files,
  metrics,
  signIn,
}: Dependencies): Route[] {
  const page = { handler: clientFile(files, "index.html", "page"), signedOut: signIn?.toLogin };
  // Code holds no data, and an element must run to say that its viewer should sign in.
  const code = (handler: RouteHandler) => ({ handler, signedOut: signIn && handler });
  return [
    { method: "GET", path: "/", access: "viewer", ...page },
    { method: "GET", path: "/index.html", access: "viewer", ...page },
    { method: "GET", path: "/element.js", access: "viewer", ...code(clientFile(files, "element.js", "script")) },
    { method: "GET", path: "/assets/:file", access: "viewer", ...code(asset(files)) },
    { method: "GET", path: "/config.json", access: "viewer", handler: pageConfig(repoLists) },

    { method: "GET", path: "/api/repos.json", access: "viewer", handler: repoNames(repoLists) },
    { method: "GET", path: "/api/overview.json", access: "viewer", handler: overviewJson(overview) },
    { method: "GET", path: "/api/:owner/:name/milestones.json", access: "repo", handler: planList(plans) },
    {
      method: "GET",
      path: "/api/projects/:owner/:project/iterations.json",
      access: "repo",
      handler: iterationList(plans),
    },
    ...forBoth([
      { method: "GET", path: "/live", handler: live(plans) },
      ...Object.keys(FORMATS).map((file) => {
        return { method: "GET", path: `/:plan/${file}`, handler: planFile(plans, file) } as const;
      }),
    ]),

    ...(links ? linkRoutes(links) : []),

    { method: "GET", path: "/github/orgs/:login/repos", access: "viewer", handler: ownerRepos(repoLists) },
    { method: "GET", path: "/github/users/:login/repos", access: "viewer", handler: ownerRepos(repoLists) },
    ...servedEndpoints(github.commits).map((endpoint): Route => {
      const handler = githubEndpoint(github, endpoint);
      return { method: "GET", path: `/github/repos/:owner/:name${endpoint.path}`, access: "repo", handler };
    }),
    { method: "GET", path: "/github/*", access: "viewer", handler: unknownEndpoint },

    {
      method: "GET",
      path: "/metrics",
      access: "viewer",
      handler: prometheus(metrics),
      signedOut: signIn && signedOutMetrics,
    },
    { method: "GET", path: "/healthz", access: "public", handler: health },
    { method: "POST", path: "/webhook", access: "public", handler: webhook(webhooks) },
    ...(signIn ? signInRoutes(signIn) : []),
  ];
}

const signInRoutes = ({ login, callback, logout }: SignInHandlers): Route[] => [
  { method: "GET", path: "/auth/login", access: "public", handler: login },
  { method: "GET", path: "/auth/callback", access: "public", handler: callback },
  { method: "POST", path: "/auth/logout", access: "public", handler: logout },
];
