/** Parts of the queries that an older Enterprise Server lacks, each with the words by which its errors name it. */
export const FEATURES = {
  archived: /archivedStates|ArchivedState/,
  issueFields: /IssueField\w*Value|issueFieldValue/,
  issueFieldEvents: /IssueField(?:\w+Event|Number|SingleSelect)\b|ISSUE_FIELD_|\bissueField\b/,
  projectEvents: /ProjectV2\w*Event|PROJECT_V2_/,
  parent: /\bparent\b/,
  contentUpdatedAt: /contentUpdatedAt/,
  looks: /\bavatarUrl\b|\bcolor\b/,
  draftAssignees: /draftAssignees/,
  pullRequestRepo: /pullRequestRepo/,
} as const;
export type Feature = keyof typeof FEATURES;

/** Gives a query's text. `optional` gives its text back unless the server has refused that feature. */
export type Query = (optional: (feature: Feature, text: string) => string) => string;

const RATE_LIMIT = "rateLimit { cost }";
const ITERATION = "id title startDate duration";

const inProject = (selection: string): string => `repositoryOwner(login: $owner) { __typename
  ... on ProjectV2Owner { projectV2(number: $number) { id title url public updatedAt
    fields(first: 100) { nodes {
      ... on ProjectV2FieldCommon { id name dataType }
      ... on ProjectV2SingleSelectField { options { id name } }
      ... on ProjectV2IterationField { configuration { iterations { ${ITERATION} } completedIterations { ${ITERATION} } } }
    } }
    ${selection}
  } } }`;

const indexes = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const nameVariables = (count: number): string =>
  indexes(count)
    .map((index) => `, $f${index}: String!`)
    .join("");

/**
 * An item, with the values of the fields named `$f0`, `$f1` and so on. GitHub charges for lists, so these are free,
 * unlike `fieldValues`, labels and assignees.
 */
function itemFragments(fieldCount: number, optional: Parameters<Query>[0], withLists = true): string {
  const list = (text: string): string => (withLists ? text : "");
  const people = `assignees(first: 10) { nodes { login ${optional("looks", "avatarUrl")} } }`;
  const repository = "repository { nameWithOwner isPrivate }";
  const shared = `id number title closedAt ${optional("contentUpdatedAt", "contentUpdatedAt: updatedAt")}`;
  const values = indexes(fieldCount).map((index) => `f${index}: fieldValueByName(name: $f${index}) { ...Value }`);
  const item = `fragment Item on ProjectV2Item { id type isArchived createdAt updatedAt ${values.join(" ")}
  content { __typename
    ... on DraftIssue { id title ${list(optional("draftAssignees", `draftAssignees: ${people}`))} }
    ... on PullRequest { ${shared} mergedAt url ${optional("pullRequestRepo", `pullRequestRepo: ${repository}`)} }
    ... on Issue { ${shared} state stateReason ${repository}
      ${optional("parent", "parent { number repository { nameWithOwner } }")} }
    ${list(`... on Labelable { labels(first: 50) { nodes { name ${optional("looks", "color")} } } }`)}
    ${list(`... on Assignable { ${people} }`)}
  } }`;
  const issueField = `... on ProjectV2ItemIssueFieldValue { issueFieldValue {
    ... on IssueFieldNumberValue { number: value } ... on IssueFieldSingleSelectValue { name } } }`;
  const value = `fragment Value on ProjectV2ItemFieldValue { __typename
  ... on ProjectV2ItemFieldValueCommon { createdAt updatedAt }
  ... on ProjectV2ItemFieldNumberValue { number }
  ... on ProjectV2ItemFieldSingleSelectValue { optionId name }
  ... on ProjectV2ItemFieldIterationValue { iterationId title startDate duration }
  ${optional("issueFields", issueField)} }`;
  return fieldCount > 0 ? `${item}\n${value}` : item;
}

const COUNT = "items(first: 1) { totalCount }";

/** The project alone, for one point. */
export const projectQuery: Query = () => `query ($owner: String!, $number: Int!) { ${RATE_LIMIT} ${inProject(COUNT)} }`;

/** The project and the items `$ids`, without their lists, which is still one point. */
export const checkQuery =
  (fieldCount: number): Query =>
  (optional) =>
    `query ($owner: String!, $number: Int!, $ids: [ID!]!${nameVariables(fieldCount)}) { ${RATE_LIMIT}
  ${inProject(COUNT)}
  nodes(ids: $ids) { ...Item }
}
${itemFragments(fieldCount, optional, false)}`;

/** A page of the board. Each carries the fields too, so that a rewrite of one in mid-read is noticed. */
export const pageQuery =
  (fieldCount: number, withArchived: boolean): Query =>
  (optional) => {
    const archived = withArchived ? optional("archived", ", archivedStates: [ARCHIVED, NOT_ARCHIVED]") : "";
    return `query ($owner: String!, $number: Int!, $first: Int!, $after: String${nameVariables(fieldCount)}) { ${RATE_LIMIT}
  ${inProject(`items(first: $first, after: $after${archived}) { pageInfo { hasNextPage endCursor } nodes { ...Item } }`)}
}
${itemFragments(fieldCount, optional)}`;
  };

export const itemsQuery =
  (fieldCount: number): Query =>
  (optional) =>
    `query ($owner: String!, $number: Int!, $ids: [ID!]!${nameVariables(fieldCount)}) { ${RATE_LIMIT}
  ${inProject("")}
  nodes(ids: $ids) { ...Item }
}
${itemFragments(fieldCount, optional)}`;

/** Whether issues and pull requests are still there. */
export const contentsQuery: Query = () =>
  `query ($ids: [ID!]!) { ${RATE_LIMIT} nodes(ids: $ids) { __typename ... on Issue { id } ... on PullRequest { id } } }`;

export const repoQuery: Query = () =>
  `query ($owner: String!, $name: String!) { ${RATE_LIMIT} repository(owner: $owner, name: $name) { nameWithOwner } }`;

export const eventsQuery: Query = (optional) => {
  const issueField = "issueField { ... on IssueFieldNumber { name } ... on IssueFieldSingleSelect { name } }";
  const timeline = (alias: string, types = "", events = ""): string => `id
    ${alias}timelineItems(first: 100, itemTypes: [CLOSED_EVENT, REOPENED_EVENT
      ${optional("projectEvents", "PROJECT_V2_ITEM_STATUS_CHANGED_EVENT, REMOVED_FROM_PROJECT_V2_EVENT")} ${types}]) { nodes { __typename
      ... on ClosedEvent { createdAt stateReason }
      ... on ReopenedEvent { createdAt }
      ${optional(
        "projectEvents",
        `... on ProjectV2Event { project { id } }
      ... on ProjectV2ItemStatusChangedEvent { createdAt status }
      ... on RemovedFromProjectV2Event { createdAt }`,
      )}
      ${events}
    } }`;
  const ofIssue = timeline(
    "",
    optional("issueFieldEvents", "ISSUE_FIELD_ADDED_EVENT, ISSUE_FIELD_CHANGED_EVENT, ISSUE_FIELD_REMOVED_EVENT"),
    optional(
      "issueFieldEvents",
      `... on IssueFieldAddedEvent { createdAt value ${issueField} }
      ... on IssueFieldChangedEvent { createdAt newValue ${issueField} }
      ... on IssueFieldRemovedEvent { createdAt ${issueField} }`,
    ),
  );
  return `query ($ids: [ID!]!) { ${RATE_LIMIT}
  nodes(ids: $ids) { ... on Issue { ${ofIssue} } ... on PullRequest { ${timeline("pullRequestEvents: ")} } }
}`;
};
