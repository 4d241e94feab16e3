import { type Caller, canSee, sameName } from "./accounts.js";
import type { RecordedUser } from "./recording.js";
import type { FakeRepo, Issue, IssueEvent } from "./repo.js";
import { updatedAt } from "./shapes.js";

/**
 * Runs a query against GitHub's schema, with `root` as the root value, and gives the reply's body. The schema is 13 MB,
 * so tests pass this in. Without it the fake has no GraphQL.
 */
export type GraphqlEngine = (request: { query: string; variables?: object }, root: object) => object;

interface PageArguments {
  readonly first?: number;
  readonly after?: string | null;
}

interface ListArguments extends PageArguments {
  readonly orderBy?: { readonly field: string; readonly direction: string };
  readonly filterBy?: { readonly since?: string | null };
}

const EVENT_TYPES = [
  "Closed",
  "Reopened",
  "Milestoned",
  "Demilestoned",
  "Labeled",
  "Unlabeled",
  "Assigned",
  "Unassigned",
  "Mentioned",
  "Subscribed",
  "Merged",
];

const failure = (type: string, message: string): Error => Object.assign(new Error(message), { type });

/** The root of the objects that a caller can query. A function is a field with arguments, or one that is made on demand. */
export function graphqlRoot(repos: readonly FakeRepo[], caller: Caller): object {
  return {
    repository({ owner, name }: { owner: string; name: string }) {
      const wanted = `${owner}/${name}`;
      const repo =
        repos.find((each) => sameName(each.name, wanted)) ??
        repos.find((each) => each.formerNames.has(wanted.toLowerCase()));
      if (repo && canSee(caller, repo)) return repositoryOf(repo);
      throw failure("NOT_FOUND", `Could not resolve to a Repository with the name '${wanted}'.`);
    },
  };
}

function repositoryOf(repo: FakeRepo): object {
  const timelines = new Map<number | null, IssueEvent[]>();
  for (const event of repo.events) {
    const timeline = timelines.get(event.issue);
    if (timeline) timeline.push(event);
    else timelines.set(event.issue, [event]);
  }
  const all = [...repo.issues.values()].filter((issue) => repo.hasIssues || issue.pull_request);

  const itemOf = (issue: Issue): object => ({
    number: issue.number,
    title: issue.title ?? `Issue ${issue.number}`,
    state: issue.pull_request?.merged_at ? "MERGED" : issue.state.toUpperCase(),
    stateReason: issue.state_reason?.toUpperCase(),
    createdAt: issue.created_at,
    updatedAt: updatedAt(issue),
    closedAt: issue.closed_at,
    milestone: () => milestoneOf(issue.milestone ?? 0),
    parent: issue.parent ? { number: issue.parent, repository } : null,
    labels: (page: PageArguments) => connection(issue.labels, page, (label) => labelOf(label.name, label.color)),
    assignees: (page: PageArguments) => connection(issue.assignees, page, userOf),
    timelineItems({ itemTypes, ...page }: PageArguments & { itemTypes?: string[] }) {
      const events = (timelines.get(issue.number) ?? []).filter(
        ({ event }) => typeOf(event) && (itemTypes?.includes(`${event.toUpperCase()}_EVENT`) ?? true),
      );
      return connection(events, page, eventOf);
    },
  });

  function eventOf({ event, created_at, state_reason, milestone, label, assignee }: IssueEvent): object {
    return {
      __typename: `${typeOf(event)}Event`,
      createdAt: created_at,
      stateReason: state_reason?.toUpperCase(),
      milestoneTitle: milestone?.title,
      // Unlike REST, an event points at the label as it is today.
      label: label && labelOf(repo.renamedLabels.get(label.name) ?? label.name, label.color),
      assignee: assignee && userOf(assignee),
    };
  }

  function lists(isListed: (issue: Issue) => boolean): object {
    const list =
      (isPullRequest: boolean) =>
      ({ orderBy, filterBy, ...page }: ListArguments) => {
        const sign = orderBy?.direction === "DESC" ? -1 : 1;
        const time = orderBy?.field === "UPDATED_AT" ? updatedAt : (issue: Issue) => issue.created_at;
        const since = filterBy?.since ? Date.parse(filterBy.since) : -Infinity;
        const ranked = all
          .filter(isListed)
          .filter((issue) => Boolean(issue.pull_request) === isPullRequest && Date.parse(updatedAt(issue)) >= since)
          .map((issue) => ({ issue, rank: sign * (Math.floor(Date.parse(time(issue)) / 1000) * 1e6 + issue.number) }))
          .sort((a, b) => a.rank - b.rank);
        return connection(
          ranked,
          page,
          ({ issue }) => itemOf(issue),
          ({ rank }) => rank,
        );
      };
    return { issues: list(false), pullRequests: list(true) };
  }

  function milestoneOf(number: number): object | null {
    const milestone = repo.milestones.get(number);
    return milestone ? { number, title: milestone.title, ...lists((issue) => issue.milestone === number) } : null;
  }

  const one =
    (isPullRequest: boolean) =>
    ({ number }: { number: number }) => {
      const issue = all.find((each) => each.number === number && Boolean(each.pull_request) === isPullRequest);
      if (issue) return itemOf(issue);
      throw failure("NOT_FOUND", `Could not resolve to an item with the number of ${number}.`);
    };

  const repository: object = {
    nameWithOwner: repo.name,
    databaseId: repo.id,
    ...lists(() => true),
    issue: one(false),
    pullRequest: one(true),
    milestone: ({ number }: { number: number }) => milestoneOf(number),
  };
  return repository;
}

const typeOf = (event: string): string | undefined => EVENT_TYPES.find((type) => type.toLowerCase() === event);
const labelOf = (name: string, color?: string | null): object => ({ name, color: color ?? "" });
const userOf = ({ login, avatar_url }: RecordedUser): object => ({
  __typename: "User",
  login,
  avatarUrl: avatar_url ?? "",
});

/** Items are in rising order of `rank`, so a cursor outlives its own item. */
function connection<Item>(
  items: readonly Item[],
  { first, after }: PageArguments,
  shape: (item: Item) => object,
  rank: (item: Item, index: number) => number = (_, index) => index,
): object {
  if (!first || first < 1 || first > 100) {
    throw failure("EXCESSIVE_PAGINATION", "You must provide a `first` value from 1 to 100 to paginate the connection.");
  }
  const start = after ? items.findLastIndex((item, index) => rank(item, index) <= Number(atob(after))) + 1 : 0;
  const shown = items.slice(start, start + first);
  const last = shown.at(-1);
  return {
    totalCount: items.length,
    nodes: shown.map(shape),
    pageInfo: {
      hasNextPage: start + first < items.length,
      endCursor: last === undefined ? null : btoa(String(rank(last, start + shown.length - 1))),
    },
  };
}
