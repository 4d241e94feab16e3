export type ListName = "issues" | "pullRequests";

/** Fields that a query can do without. An older Enterprise Server has no sub-issues, for one. */
export const OPTIONAL_FIELDS = ["parent", "avatarUrl", "color", "databaseId"] as const;
export type OptionalField = (typeof OPTIONAL_FIELDS)[number];

/** Gives a query's text, less the fields that this server has refused. */
export type Query = (without: ReadonlySet<OptionalField>) => string;

export const PAGE_INFO = "pageInfo { hasNextPage endCursor }";
const EVENT_TYPES =
  "CLOSED_EVENT, REOPENED_EVENT, MILESTONED_EVENT, DEMILESTONED_EVENT, LABELED_EVENT, UNLABELED_EVENT, ASSIGNED_EVENT, UNASSIGNED_EVENT";
/** GitHub allows an issue 100 labels and 10 assignees. Few have many labels, and those are asked for again. */
const USUAL_LABELS = 30;

function itemFields(list: ListName, without: ReadonlySet<OptionalField>, isAlone = false): string {
  const optional = (field: OptionalField, selection = ""): string => (without.has(field) ? "" : field + selection);
  const label = `name ${optional("color")}`;
  const user = `login ${optional("avatarUrl")}`;
  return `number title state createdAt updatedAt closedAt milestone { number }
    ${list === "issues" ? `stateReason ${optional("parent", " { number repository { nameWithOwner } }")}` : ""}
    labels(first: ${isAlone ? 100 : USUAL_LABELS}) { ${PAGE_INFO} nodes { ${label} } }
    assignees(first: 10) { nodes { ${user} } }
    timelineItems(first: ${isAlone ? "$first, after: $after" : 100}, itemTypes: [${EVENT_TYPES}]) { ${PAGE_INFO} nodes {
      __typename
      ... on ClosedEvent { createdAt stateReason }
      ... on ReopenedEvent { createdAt }
      ... on MilestonedEvent { createdAt milestoneTitle }
      ... on DemilestonedEvent { createdAt milestoneTitle }
      ... on LabeledEvent { createdAt label { ${label} } }
      ... on UnlabeledEvent { createdAt label { ${label} } }
      ... on AssignedEvent { createdAt assignee { ... on User { ${user} } } }
      ... on UnassignedEvent { createdAt assignee { ... on User { ${user} } } }
    } }`;
}

const inRepository =
  (variables: string, selection: Query): Query =>
  (without) =>
    `query ($owner: String!, $name: String!, $first: Int!, $after: String${variables}) {
  repository(owner: $owner, name: $name) {
    nameWithOwner ${without.has("databaseId") ? "" : "databaseId"}
    ${selection(without)}
  }
}`;

/** A page of a milestone's present members. Takes `number`. */
export const membersQuery = (list: ListName): Query =>
  inRepository(
    ", $number: Int!",
    (without) =>
      `milestone(number: $number) { ${list}(first: $first, after: $after) { ${PAGE_INFO} nodes { ${itemFields(list, without)} } } }`,
  );

/**
 * A page of the repo's items, the latest updated first. Issues take `since`; pull requests have no such filter.
 * `more` is other fields of the repo.
 */
export function updatedQuery(list: ListName, more = ""): Query {
  const [variable, filter] = list === "issues" ? [", $since: DateTime", ", filterBy: { since: $since }"] : ["", ""];
  return inRepository(
    variable,
    (without) =>
      `${more} ${list}(first: $first, after: $after, orderBy: { field: UPDATED_AT, direction: DESC }${filter}) { ${PAGE_INFO} nodes { ${itemFields(list, without)} } }`,
  );
}

export const itemField = (list: ListName): string => list.slice(0, -1);

/** One item, with all its labels and a page of its events. Takes `number`. */
export const itemQuery = (list: ListName): Query =>
  inRepository(
    ", $number: Int!",
    (without) => `${itemField(list)}(number: $number) { ${itemFields(list, without, true)} }`,
  );
