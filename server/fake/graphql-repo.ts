import { connection, graphqlError, type PageArguments } from "./connection.js";
import { milestoneFields, milestonesField } from "./graphql-listing.js";
import type { RecordedUser } from "./recording.js";
import { type FakeRepo, fieldValue, type Issue, type IssueEvent } from "./repo.js";
import { idOf, issueNodeId, nodeId, PLANTED, updatedAt } from "./shapes.js";

/** An event on a timeline. */
export interface TimelineItem {
  readonly __typename: string;
  readonly createdAt: string;
}

interface Surroundings {
  owner(): object;
  projectEvents(issue: number): TimelineItem[];
  projectItems(issue: number, includeArchived: boolean): object[];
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
  "IssueFieldAdded",
  "IssueFieldChanged",
  "IssueFieldRemoved",
];

export type RepoObjects = ReturnType<typeof repoObjects>;

/** A repository's GraphQL objects. */
export function repoObjects(repo: FakeRepo, around: Surroundings) {
  let timelines: Map<number | null, IssueEvent[]> | undefined;
  const isThere = (issue: Issue): boolean => repo.hasIssues || Boolean(issue.pull_request);
  const url = `${repo.webUrl}/${repo.name}`;

  function timelineOf(number: number): TimelineItem[] {
    if (!timelines) {
      timelines = new Map();
      for (const event of repo.events) {
        const timeline = timelines.get(event.issue);
        if (timeline) timeline.push(event);
        else timelines.set(event.issue, [event]);
      }
    }
    const own = (timelines.get(number) ?? []).filter(({ event }) => typeOf(event)).map(eventOf);
    const others = around.projectEvents(number);
    if (others.length === 0) return own;
    return [...own, ...others].sort((a, b) => Date.parse(a.createdAt) - Date.parse(b.createdAt));
  }

  const itemOf = (issue: Issue): Record<string, unknown> => ({
    __typename: issue.pull_request ? "PullRequest" : "Issue",
    id: issueNodeId(repo, issue.number),
    databaseId: issue.id ?? issue.number,
    number: issue.number,
    title: issue.title ?? `Issue ${issue.number}`,
    body: issue.body ?? PLANTED.body,
    url: `${url}/${issue.pull_request ? "pull" : "issues"}/${issue.number}`,
    state: issue.pull_request?.merged_at ? "MERGED" : issue.state.toUpperCase(),
    stateReason: issue.state_reason?.toUpperCase(),
    closed: issue.state === "closed",
    merged: Boolean(issue.pull_request?.merged_at),
    isDraft: false,
    createdAt: issue.created_at,
    updatedAt: updatedAt(issue),
    closedAt: issue.closed_at,
    mergedAt: issue.pull_request?.merged_at,
    repository,
    milestone: () => milestoneOf(issue.milestone ?? 0),
    parent: () => (issue.parent ? (issueOf(issue.parent) ?? { number: issue.parent, repository }) : null),
    issueDependenciesSummary: { blockedBy: 0, blocking: 0, totalBlockedBy: 0, totalBlocking: 0 },
    labels: (page: PageArguments) => connection(issue.labels, page, (label) => labelOf(label.name, label.color)),
    assignees: (page: PageArguments) => connection(issue.assignees, page, userOf),
    issueFieldValues: (page: PageArguments) =>
      connection(issue.issue_field_values ?? [], page, (held) =>
        issueFieldValueOf(held.issue_field_name, fieldValue(held)),
      ),
    projectItems: ({ includeArchived = true, ...page }: PageArguments & { includeArchived?: boolean }) =>
      connection(around.projectItems(issue.number, includeArchived), page, (item) => item),
    timelineItems({ itemTypes, since, ...page }: PageArguments & { itemTypes?: string[]; since?: string }) {
      const wanted = itemTypes?.map(bareName);
      const events = timelineOf(issue.number).filter(
        ({ __typename, createdAt }) =>
          (wanted?.includes(bareName(__typename)) ?? true) && (!since || Date.parse(createdAt) >= Date.parse(since)),
      );
      return connection(events, page, (event) => event);
    },
  });

  function issueOf(number: number): Record<string, unknown> | null {
    const issue = repo.issues.get(number);
    return issue && isThere(issue) ? itemOf(issue) : null;
  }

  function eventOf({ id, event, created_at, state_reason, milestone, label, assignee, issue_field }: IssueEvent) {
    return {
      __typename: `${typeOf(event)}Event`,
      id: nodeId("E", id),
      createdAt: created_at,
      stateReason: state_reason?.toUpperCase(),
      milestoneTitle: milestone?.title,
      // Unlike REST, an event points at the label as it is today.
      label: label && labelOf(repo.renamedLabels.get(label.name) ?? label.name, label.color),
      assignee: assignee && userOf(assignee),
      issueField:
        issue_field && issueFieldOf(issue_field.name, typeof (issue_field.to ?? issue_field.from) === "number"),
      value: issue_field?.to?.toString(),
      newValue: issue_field?.to?.toString(),
      previousValue: issue_field?.from?.toString(),
    };
  }

  function lists(isListed: (issue: Issue) => boolean): object {
    const list =
      (isPullRequest: boolean) =>
      ({ orderBy, filterBy, ...page }: ListArguments) => {
        const sign = orderBy?.direction === "DESC" ? -1 : 1;
        const time = orderBy?.field === "UPDATED_AT" ? updatedAt : (issue: Issue) => issue.created_at;
        const since = filterBy?.since ? Date.parse(filterBy.since) : -Infinity;
        const ranked = [...repo.issues.values()]
          .filter(isThere)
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
    return milestone ? { ...milestoneFields(milestone), ...lists((issue) => issue.milestone === number) } : null;
  }

  const one =
    (isPullRequest: boolean) =>
    ({ number }: { number: number }) => {
      const issue = repo.issues.get(number);
      if (issue && isThere(issue) && Boolean(issue.pull_request) === isPullRequest) return itemOf(issue);
      throw graphqlError("NOT_FOUND", `Could not resolve to an item with the number of ${number}.`);
    };

  const repository: object = {
    __typename: "Repository",
    id: nodeId("R", repo.id),
    name: repo.name.split("/")[1],
    nameWithOwner: repo.name,
    owner: around.owner,
    url,
    isPrivate: repo.private,
    visibility: repo.private ? "PRIVATE" : "PUBLIC",
    isArchived: repo.archived,
    hasIssuesEnabled: repo.hasIssues,
    databaseId: repo.id,
    ...lists(() => true),
    issue: one(false),
    pullRequest: one(true),
    milestone: ({ number }: { number: number }) => milestoneOf(number),
    milestones: milestonesField(repo, milestoneOf),
  };
  return { repository, issue: issueOf };
}

/** REST, GraphQL's types and its enums spell one name in three ways. */
const bareName = (name: string): string => name.replaceAll("_", "").toLowerCase();
const TYPES_BY_NAME = new Map(EVENT_TYPES.map((type) => [bareName(type), type]));
const typeOf = (event: string): string | undefined => TYPES_BY_NAME.get(bareName(event));
const labelOf = (name: string, color?: string | null): object => ({ name, color: color ?? "" });
export const userOf = ({ login, avatar_url }: RecordedUser): object => ({
  __typename: "User",
  login,
  avatarUrl: avatar_url ?? "",
});

export const issueFieldOf = (name: string, isNumber: boolean, options: readonly string[] = []): object => ({
  __typename: isNumber ? "IssueFieldNumber" : "IssueFieldSingleSelect",
  id: nodeId("IF", idOf(name)),
  fullDatabaseId: String(idOf(name)),
  name,
  dataType: isNumber ? "NUMBER" : "SINGLE_SELECT",
  visibility: "ORG_ONLY",
  options: options.map((option) => ({ id: nodeId("IFO", idOf(option)), name: option, color: "GRAY" })),
});

export const issueFieldValueOf = (name: string, value: number | string | null): object => ({
  __typename: typeof value === "number" ? "IssueFieldNumberValue" : "IssueFieldSingleSelectValue",
  id: nodeId("IFV", idOf(`${name} ${value}`)),
  field: issueFieldOf(name, typeof value === "number"),
  value,
  name: value,
  optionId: nodeId("IFO", idOf(String(value))),
  color: "GRAY",
});
