import { type Accounts, type Caller, canSee, ownerOf, sameName } from "./accounts.js";
import type { FakeBoard } from "./board.js";
import { numberedPage } from "./paging.js";
import { failure, NOT_FOUND, type Reply } from "./reply.js";
import type { FakeRepo } from "./repo.js";
import { answerRepo, type RepoRequest } from "./repo-routes.js";
import { idOf, Shapes } from "./shapes.js";

/** All that the fake knows. */
export interface World extends Pick<RepoRequest, "apiUrl" | "feedCap" | "issuePaging"> {
  readonly repos: readonly FakeRepo[];
  readonly boards: readonly FakeBoard[];
  /** Owners that are users. The others are organisations. */
  readonly users: readonly string[];
  readonly accounts: Accounts;
}

/** What GraphQL serves. */
export type Contents = Pick<World, "repos" | "boards" | "users">;

export interface Call {
  readonly method: string;
  /** Below the base path. */
  readonly path: string;
  readonly query: URLSearchParams;
  readonly caller: Caller;
}

const REPO_PATH = /^\/(?:repos\/([^/]+\/[^/]+)|repositories\/(\d+))(\/.*)?$/;
const OWNER_PATH = /^\/(?:(orgs|users)\/([^/]+)|(organizations|user)\/(\d+))(\/repos|\/installation)?$/;
const TOKEN_PATH = /^\/app\/installations\/(\d+)\/access_tokens$/;
const NEEDS_JWT = failure(401, "A JSON web token could not be decoded");

export function answer(world: World, call: Call): Reply {
  const { method, path, caller } = call;
  const installationId = TOKEN_PATH.exec(path)?.[1];
  if (method === "POST" && installationId) {
    if (caller.kind !== "app") return NEEDS_JWT;
    const owner = ownersOf(world).find((name) => idOf(name) === Number(installationId));
    return owner && world.accounts.isInstalled(owner)
      ? { status: 201, body: world.accounts.issueInstallationToken(owner) }
      : NOT_FOUND;
  }
  if (method !== "GET" && method !== "HEAD") return NOT_FOUND;
  if (caller.kind === "app" && !path.endsWith("/installation") && path !== "/app/installations")
    return failure(401, "Bad credentials");
  return repoRoute(world, call) ?? ownerRoute(world, call) ?? callerRoute(world, call);
}

function repoRoute(world: World, { path, query, caller }: Call): Reply | undefined {
  const [matched, name = "", id, rest = ""] = REPO_PATH.exec(path) ?? [];
  if (!matched) return undefined;
  const current = world.repos.find((each) => (id ? each.id === Number(id) : sameName(each.name, name)));
  const repo = current ?? world.repos.find((each) => each.formerNames.has(name.toLowerCase()));
  if (repo && rest === "/installation") return installation(world, caller, ownerOf(repo));
  if (!repo || !canSee(caller, repo)) return NOT_FOUND;
  if (current) return answerRepo({ ...world, repo, rest, query, ownerType: typeOf(world, ownerOf(repo)) });
  const url = `${world.apiUrl}/repositories/${repo.id}${rest}${query.size > 0 ? `?${query}` : ""}`;
  return { status: 301, headers: { location: url }, body: { message: "Moved Permanently", url } };
}

function ownerRoute(world: World, call: Call): Reply | undefined {
  const [matched, byName, name = "", byId, id, rest] = OWNER_PATH.exec(call.path) ?? [];
  if (!matched) return undefined;
  const login = [...ownersOf(world), ...world.users].find((each) =>
    id ? idOf(each) === Number(id) : sameName(each, name),
  );
  const asOrganisation = byName === "orgs" || byId === "organizations";
  if (!login || (asOrganisation && typeOf(world, login) === "User")) return NOT_FOUND;
  if (rest === "/installation") return installation(world, call.caller, login);
  if (!rest) return { status: 200, body: account(world, login) };
  // A user's listing holds public repositories only, whatever the token.
  const shown = (repo: FakeRepo): boolean => sameName(ownerOf(repo), login) && (asOrganisation || !repo.private);
  return listRepos(world, call, `/${asOrganisation ? "organizations" : "user"}/${idOf(login)}/repos`, shown);
}

/** What is answered according to who asks. */
function callerRoute(world: World, call: Call): Reply {
  const { path, caller, query } = call;
  const isOwn = (repo: FakeRepo): boolean => sameName(ownerOf(repo), caller.login);
  if (path === "/app/installations") {
    if (caller.kind !== "app") return NEEDS_JWT;
    const items = [...new Set(ownersOf(world))].filter((owner) => world.accounts.isInstalled(owner));
    return numberedPage({
      items,
      shape: (owner) => installation(world, caller, owner).body,
      url: world.apiUrl + path,
      query,
    });
  }
  if (!["/user", "/user/repos", "/installation/repositories"].includes(path)) return NOT_FOUND;
  if (caller.kind === "anonymous") return failure(401, "Requires authentication");
  if (path.startsWith("/user") !== (caller.kind === "user"))
    return failure(403, "Resource not accessible by integration");
  if (path === "/user") return { status: 200, body: account(world, caller.login) };
  if (path === "/installation/repositories") {
    const page = listRepos(world, call, path, isOwn);
    return { ...page, body: { total_count: world.repos.filter(isOwn).length, repositories: page.body } };
  }
  if (query.has("type") && (query.has("visibility") || query.has("affiliation")))
    return failure(422, "Validation Failed");
  const onlyOwn = (query.get("affiliation") ?? query.get("type")) === "owner";
  const visibility = query.get("visibility") ?? "all";
  return listRepos(
    world,
    call,
    path,
    (repo) => (isOwn(repo) || !onlyOwn) && (visibility === "all" || repo.private === (visibility === "private")),
  );
}

function listRepos(world: World, { caller, query }: Call, path: string, shown: (repo: FakeRepo) => boolean): Reply {
  const items = world.repos.filter((repo) => shown(repo) && canSee(caller, repo));
  const shape = (repo: FakeRepo): object => new Shapes(world.apiUrl, repo).repo(typeOf(world, ownerOf(repo)));
  return numberedPage({ items, shape, url: world.apiUrl + path, query });
}

function installation(world: World, caller: Caller, owner: string): Reply {
  if (caller.kind !== "app") return NEEDS_JWT;
  if (!world.accounts.isInstalled(owner)) return NOT_FOUND;
  return {
    status: 200,
    body: { id: idOf(owner), account: account(world, owner), permissions: { issues: "read", metadata: "read" } },
  };
}

function account(world: World, login: string): object {
  return { login, id: idOf(login), type: typeOf(world, login) };
}

export const ownersOf = ({ repos, boards }: Contents): string[] => [
  ...repos.map(ownerOf),
  ...boards.map(({ owner }) => owner),
];

export function typeOf(world: Contents, login: string): string {
  const isOrganisation =
    ownersOf(world).some((owner) => sameName(owner, login)) && !world.users.some((user) => sameName(user, login));
  return isOrganisation ? "Organization" : "User";
}
