import { type Caller, canSee, canSeeBoard, ownerOf, sameName } from "./accounts.js";
import type { FakeBoard } from "./board.js";
import { connection, graphqlError, type PageArguments } from "./connection.js";
import { type BoardObjects, boardObjects } from "./graphql-board.js";
import type { GraphqlRequest } from "./graphql-cost.js";
import { repositoriesField } from "./graphql-listing.js";
import { type RepoObjects, repoObjects } from "./graphql-repo.js";
import { type FakeRepo, timestamp } from "./repo.js";
import { type Contents, ownersOf, typeOf } from "./routes.js";
import { idOf, nodeId } from "./shapes.js";

/**
 * Runs a query with `root` as the root value, and gives the reply's body. GitHub's schema is 13 MB, so tests pass in an
 * engine that has it. Without an engine the fake has no GraphQL.
 */
export type GraphqlEngine = (
  request: GraphqlRequest,
  root: object,
) => { readonly data?: unknown; readonly errors?: readonly { readonly type?: string; readonly message: string }[] };

const MAX_IDS = 100;
const NO_SCOPE =
  "Your token has not been granted the required scopes to execute this query. The 'projectV2' field requires one of the following scopes: ['read:project'], but your token has only been granted the: ['repo'] scopes.";

const notFound = (what: string): Error => graphqlError("NOT_FOUND", `Could not resolve to ${what}.`);

/** The root of the objects that a caller can query. A function is a field with arguments, or one that is made on demand. */
export function graphqlRoot(world: Contents, caller: Caller): object {
  const isUser = (login: string): boolean => typeOf(world, login) === "User";
  const boards = world.boards.filter((board) => canSeeBoard(caller, board, isUser(board.owner)));
  const needScope = (): void => {
    if (caller.projects === "no-scope") throw graphqlError("INSUFFICIENT_SCOPES", NO_SCOPE);
  };

  const inBoard: (board: FakeBoard) => BoardObjects = memoize((board) =>
    boardObjects(board, { caller, isUsers: isUser(board.owner), owner: () => accountOf(board.owner), repo: inRepo }),
  );
  const inRepo: (repo: FakeRepo) => RepoObjects = memoize((repo) =>
    repoObjects(repo, {
      owner: () => accountOf(ownerOf(repo)),
      projectEvents: (issue) =>
        world.boards.flatMap((board) =>
          board.eventsOf(repo, issue).map(({ type, at, ...statuses }, index) => ({
            __typename: `${type}Event`,
            id: `PVTE_${board.id}_${repo.id}_${issue}_${index}`,
            createdAt: timestamp(at),
            wasAutomated: false,
            project: () => (boards.includes(board) && !board.quirks.eventsLackProject ? inBoard(board).project : null),
            ...statuses,
          })),
        ),
      projectItems(issue, includeArchived) {
        needScope();
        return boards.flatMap((board) => {
          const item = board.itemOf(repo, issue);
          return (item && (includeArchived || !item.isArchived) && inBoard(board).node(item.id)) || [];
        });
      },
    }),
  );

  function accountOf(login: string): object {
    const own = boards.filter(({ owner }) => sameName(owner, login));
    return {
      __typename: typeOf(world, login),
      id: nodeId("O", idOf(login)),
      databaseId: idOf(login),
      login,
      repositories: repositoriesField(
        () => world.repos.filter((repo) => sameName(ownerOf(repo), login) && canSee(caller, repo)),
        (repo) => inRepo(repo).repository,
      ),
      projectV2({ number }: { number: number }) {
        needScope();
        const board = own.find((each) => each.number === number);
        return board ? inBoard(board).project : notFound(`a ProjectV2 with the number ${number}`);
      },
      projectsV2(page: PageArguments) {
        needScope();
        return connection(own, page, (board) => inBoard(board).project);
      },
    };
  }

  function findAccount(wanted: string, type?: string): object | null {
    const login = [...ownersOf(world), ...world.users].find((each) => sameName(each, wanted));
    return login && (!type || typeOf(world, login) === type) ? accountOf(login) : null;
  }

  function node(id: string): object {
    const [, repoId, number] = /^I_kwDO(\d+)_(\d+)$/.exec(id) ?? [];
    if (/^(PVT|DI_)/.test(id)) needScope();
    const repo = world.repos.find((each) => each.id === Number(repoId) && canSee(caller, each));
    const found = repo
      ? inRepo(repo).issue(Number(number))
      : boards.map((board) => inBoard(board).node(id)).find(Boolean);
    return found ?? notFound(`a node with the global id of '${id}'`);
  }

  return {
    viewer: () => accountOf(caller.login),
    repositoryOwner: ({ login }: { login: string }) => findAccount(login),
    organization: ({ login }: { login: string }) =>
      findAccount(login, "Organization") ?? notFound(`an Organization with the login of '${login}'`),
    user: ({ login }: { login: string }) =>
      findAccount(login, "User") ?? notFound(`a User with the login of '${login}'`),
    node: ({ id }: { id: string }) => node(id),
    nodes: ({ ids }: { ids: string[] }) =>
      ids.length > MAX_IDS
        ? graphqlError(
            "ARGUMENT_LIMIT",
            `You may not provide more than ${MAX_IDS} node ids; you provided ${ids.length}.`,
          )
        : ids.map(node),
    repository({ owner, name }: { owner: string; name: string }) {
      const wanted = `${owner}/${name}`;
      const repo =
        world.repos.find((each) => sameName(each.name, wanted)) ??
        world.repos.find((each) => each.formerNames.has(wanted.toLowerCase()));
      return repo && canSee(caller, repo)
        ? inRepo(repo).repository
        : notFound(`a Repository with the name '${wanted}'`);
    },
  };
}

function memoize<Key, Result>(make: (key: Key) => Result): (key: Key) => Result {
  const made = new Map<Key, Result>();
  return (key) => {
    const result = made.get(key) ?? make(key);
    made.set(key, result);
    return result;
  };
}
