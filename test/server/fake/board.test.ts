import { describe, expect, it, onTestFinished } from "vitest";
import { startBoard } from "../../support/boards.js";
import { enterpriseGraphql } from "../../support/enterprise.js";

const project = (selection) =>
  `{ repositoryOwner(login: "acme") { ... on ProjectV2Owner { projectV2(number: 5) { ${selection} } } } }`;
const ITEM = `id type isArchived updatedAt
  sprint: fieldValueByName(name: "Sprint") { ... on ProjectV2ItemFieldIterationValue { title iterationId createdAt updatedAt } }
  content { ... on DraftIssue { title } ... on PullRequest { number } ... on Issue { id number repository { nameWithOwner } } }`;
const timeline = (id) => `{ node(id: "${id}") { ... on Issue {
  timelineItems(first: 9, itemTypes: [CLOSED_EVENT, PROJECT_V2_ITEM_STATUS_CHANGED_EVENT, ADDED_TO_PROJECT_V2_EVENT]) { nodes {
    __typename ... on ProjectV2ItemStatusChangedEvent { previousStatus status project { number } } } } } } }`;

async function setUp(options = {}) {
  const made = await startBoard(options);
  onTestFinished(() => made.github.close());
  const ask = async (query, token = "any") => {
    const headers = { authorization: `Bearer ${token}` };
    return (
      await fetch(`${made.github.url}/graphql`, { method: "POST", headers, body: JSON.stringify({ query }) })
    ).json();
  };
  const read = async (selection, token?) => {
    const { data, errors } = await ask(project(selection), token);
    expect(errors).toBeUndefined();
    return data.repositoryOwner.projectV2;
  };
  const items = async (more = "", token?) =>
    (await read(`items(first: 100 ${more}) { nodes { ${ITEM} } }`, token)).items.nodes;
  return { ...made, ask, read, items };
}

describe("a fake project", () => {
  it("serves issues, pull requests, drafts and redacted items, and archived ones only when asked", async () => {
    const { board, api, addIssue, items } = await setUp();
    addIssue();
    addIssue({}, { repo: api, pullRequest: true });
    board.addDraft("An idea");
    board.addRedacted();
    board.archive(addIssue());
    expect((await items()).map(({ type, content }) => [type, content])).toMatchObject([
      ["ISSUE", { number: 1, repository: { nameWithOwner: "acme/web" } }],
      ["PULL_REQUEST", { number: 1 }],
      ["DRAFT_ISSUE", { title: "An idea" }],
      ["REDACTED", null],
    ]);
    expect(await items("archivedStates: [ARCHIVED, NOT_ARCHIVED]")).toHaveLength(5);
  });

  it("dates a value by its first setting and its last change, and moves the project's time but not the issue's", async () => {
    const { board, web, clock, addIssue, items, read } = await setUp();
    const id = addIssue({ Sprint: "Sprint 1" });
    clock.set("2026-03-16T09:00:00Z");
    board.set(id, { Sprint: "Sprint 2" });
    const [{ sprint }] = await items();
    expect(sprint).toMatchObject({
      title: "Sprint 2",
      createdAt: "2026-03-02T08:00:00Z",
      updatedAt: "2026-03-16T09:00:00Z",
    });
    expect(await read("updatedAt")).toEqual({ updatedAt: "2026-03-16T09:00:00Z" });
    expect(web.issues.get(1).updated_at).toBeUndefined();

    board.quirks.valueTimes = "frozen";
    expect((await items())[0].sprint.updatedAt).toBe("2026-03-02T08:00:00Z");
    board.renewField("Sprint");
    expect((await items())[0].sprint).toBeNull();
    expect(board.choice("Sprint", "Sprint 2").id).not.toBe(sprint.iterationId);
  });

  it("lists finished iterations apart, newest first, and every kind of value", async () => {
    const { board, clock, addIssue, read } = await setUp();
    board.addIssueField("Effort", ["High", "Low"]);
    addIssue({ Estimate: 2.5, Effort: "Low" });
    clock.set("2026-03-30T00:00:00Z");
    const { field, items } = await read(`
      field(name: "Sprint") { ... on ProjectV2IterationField { configuration { iterations { title } completedIterations { title } } } }
      items(first: 1) { nodes { fieldValues(last: 3) { nodes {
        ... on ProjectV2ItemFieldSingleSelectValue { name } ... on ProjectV2ItemFieldNumberValue { number }
        ... on ProjectV2ItemIssueFieldValue { issueFieldValue { ... on IssueFieldSingleSelectValue { name } } } } } } }`);
    expect(field.configuration).toEqual({
      iterations: [{ title: "Sprint 3" }, { title: "Sprint 4" }],
      completedIterations: [{ title: "Sprint 2" }, { title: "Sprint 1" }],
    });
    expect(items.nodes[0].fieldValues.nodes).toEqual([
      { name: "Todo" },
      { number: 2.5 },
      { issueFieldValue: { name: "Low" } },
    ]);
  });

  it("leaves events on an issue's timeline", async () => {
    const { board, clock, addIssue, items, ask } = await setUp();
    const id = addIssue();
    clock.advance(1000);
    board.finish(id);
    const { data } = await ask(timeline((await items())[0].content.id));
    expect(data.node.timelineItems.nodes).toMatchObject([
      { __typename: "AddedToProjectV2Event" },
      { previousStatus: "", status: "Todo", project: { number: 5 } },
      { __typename: "ClosedEvent" },
      { previousStatus: "Todo", status: "Done" },
    ]);
  });

  it("knows of a removal by id while its list and its time still trail", async () => {
    const { board, clock, addIssue, items, ask, read } = await setUp();
    const [gone, kept] = [addIssue(), addIssue()];
    clock.advance(120_000);
    board.quirks = { listLagMs: 60_000, updatedAtLagMs: 60_000 };
    board.remove(gone);
    expect(await items()).toHaveLength(2);
    expect((await read("updatedAt")).updatedAt).toBe("2026-03-02T08:00:00Z");
    expect(await ask(`{ nodes(ids: ["${gone}", "${kept}"]) { id } }`)).toMatchObject({
      data: { nodes: [null, { id: kept }] },
      errors: [{ type: "NOT_FOUND", path: ["nodes", 0] }],
    });
    clock.advance(60_000);
    expect(await items()).toHaveLength(1);
  });

  it("shows each token what it may see", async () => {
    const tokens = { narrow: { repos: [] }, blind: { projects: [] }, classic: { projects: "no-scope" } };
    const { board, api, addIssue, items, ask } = await setUp({ tokens });
    addIssue({}, { repo: api });
    expect(await items("", "narrow")).toMatchObject([{ type: "REDACTED", content: null }]);
    board.quirks.omitsHidden = true;
    expect(await items("", "narrow")).toEqual([]);
    expect((await ask(project("id"), "blind")).errors).toMatchObject([
      { type: "NOT_FOUND", path: ["repositoryOwner", "projectV2"] },
    ]);
    expect(await ask(project("id"), "classic")).toEqual({
      errors: [expect.objectContaining({ type: "INSUFFICIENT_SCOPES" })],
    });
  });

  it("breaks the chosen page, as often as it is told to", async () => {
    const { board, addIssue, ask, read } = await setUp();
    const ids = [addIssue(), addIssue()];
    board.quirks.brokenPage = { page: 2, lost: "items", times: 1 };
    const { endCursor } = (await read("items(first: 1) { pageInfo { endCursor } }")).items.pageInfo;
    const second = `items(first: 1, after: "${endCursor}") { nodes { id } }`;
    const { data, errors } = await ask(project(second));
    expect([data.repositoryOwner.projectV2.items.nodes, errors.length]).toEqual([[null], 1]);
    expect((await read(second)).items.nodes).toEqual([{ id: ids[1] }]);
  });

  it("charges by GitHub's formula", async () => {
    const { github, ask } = await setUp({ graphqlQuota: { limit: 5000 } });
    const lists = "labels(first: 20) { totalCount } assignees(first: 10) { totalCount }";
    const query = project(`items(first: 100) { nodes { content { ... on Issue { ${lists} } } } }`);
    const { data } = await ask(query.replace("{", "{ rateLimit { cost remaining nodeCount }"));
    expect(data.rateLimit).toEqual({ cost: 2, remaining: 4998, nodeCount: 3100 });
    await ask(project("updatedAt"));
    expect(github.totals.points).toBe(3);
  });

  it("refuses what an older Enterprise Server lacks", async () => {
    const { ask, items } = await setUp({ graphql: enterpriseGraphql("3.19") });
    const messages = async (query) => (await ask(query)).errors.map(({ message }) => message);
    expect(await items()).toEqual([]);
    expect(await messages(project("items(archivedStates: [ARCHIVED]) { totalCount }"))).toEqual([
      "Field 'items' doesn't accept argument 'archivedStates'",
    ]);
    expect(await messages(timeline("x"))).toEqual([
      expect.stringContaining("Argument 'itemTypes' on Field 'timelineItems' has an invalid value"),
      "No such type ProjectV2ItemStatusChangedEvent, so it can't be a fragment condition",
    ]);
    expect(await messages('{ node(id: "x") { ... on Issue { issueFieldValues { totalCount } } } }')).toEqual([
      "Field 'issueFieldValues' doesn't exist on type 'Issue'",
    ]);
  });
});
