import { describe, expect, it } from "vitest";
import { createTracker } from "../../../shared/load/sizes/tracker.js";
import { buildReport } from "../../../shared/report/report.js";
import { enterpriseGraphql } from "../../support/enterprise.js";
import { graphql } from "../../support/graphql.js";
import { project } from "../../support/made-up.js";
import { sprintTeam } from "../../support/sprints.js";
import { QUERY, track } from "./support.js";

/** On day 4. Issue 1 has 3 points, and 5 from day 3. Issue 2 has 2, and leaves on day 2. Labels say 1 each. */
function estimated() {
  const p = project();
  p.add([1, 1]);
  p.repo.setIssueField(1, "Points", 3);
  p.repo.setIssueField(2, "Points", 2);
  p.repo.setIssueField(1, "Effort", "Low");
  p.on(2).move(2, null);
  p.on(3).setIssueField(1, "Points", 5);
  p.on(4);
  return p;
}

async function watch(p, options = {}, { sizeField = "Points", milestone = 1, wrap = undefined } = {}) {
  const base = await track(p, options, wrap);
  const start = (field, state?) => {
    const tracker = createTracker({ ...base.source, graphql: Boolean(options.graphql), sizeField: field, state });
    const report = () => buildReport(tracker.snapshot(milestone), {}, p.now());
    return {
      tracker,
      report,
      scopes: () => report().days.map(({ scope }) => scope),
      gaps: () => tracker.snapshot(milestone).history.gaps,
      async load() {
        await tracker.refresh();
        await tracker.readIssues(milestone);
        await tracker.readHistory(milestone);
        expect(tracker.snapshot(milestone).history.loading).toBe(false);
      },
    };
  };
  const first = start(sizeField);
  await first.load();
  return { ...base, ...first, start };
}

/** Sets a value as GitHub might: with no trace in the feed, and without moving the issue's `updated_at`. */
function setSilently(repo, number, value) {
  const { updated_at } = repo.issues.get(number);
  repo.setIssueField(number, "Points", value);
  repo.issues.get(number).updated_at = updated_at;
  repo.events.at(-1).id = 0;
}

const withoutRestValues = (send) => async (url, init) => {
  const reply = await send(url, init);
  const text = (await reply.text()).replaceAll('"issue_field_values"', '"other"');
  return { status: reply.status, headers: reply.headers, text: async () => text };
};

describe("sizes from an issue field", () => {
  it("follow the field's events, for an issue that left too, and labels give none", async () => {
    const { scopes, report } = await watch(estimated(), { graphql }, { sizeField: " points" });
    expect([scopes(), report().history.complete]).toEqual([[5, 3, 5, 5], true]);
  });

  it.each([
    ["with GraphQL", { graphql }],
    ["without GraphQL", {}],
  ])("are brought up to date by poll(), which is what the server calls, %s", async (_, options) => {
    const { tracker, repo, scopes } = await watch(estimated(), options);
    repo.setIssueField(1, "Points", 8);
    await tracker.poll();
    expect(scopes().at(-1)).toBe(8);
  });

  it("are read again with the milestone's own list, where the list is too long for every poll", async () => {
    const p = project();
    p.add(201);
    for (let issue = 1; issue <= 201; issue++) p.repo.setIssueField(issue, "Points", 1);
    const { tracker, repo, scopes } = await watch(p);
    p.on(2);
    setSilently(repo, 1, 8);
    await tracker.refresh();
    expect(scopes().at(-1)).toBe(208);
  });

  it("read a select by its options' names, and a cleared value as no size", async () => {
    const p = project();
    p.add(2);
    for (const issue of [1, 2]) p.repo.setIssueField(issue, "Effort", "High");
    p.on(2).setIssueField(1, "Effort", "Low");
    p.on(3).setIssueField(2, "Effort", null);
    const scopes = async (options) => (await watch(p, options, { sizeField: "Effort" })).scopes();
    expect(await scopes({ graphql })).toEqual([10, 7, 2]);
    expect(await scopes({})).toEqual([2, 2, 2]);
  });

  it.each([
    ["without a token", {}, "needs a token"],
    ["where GraphQL lacks them", { graphql: enterpriseGraphql("3.22") }, "gives no history of issue fields"],
  ])("are today's %s, with a warning, and later changes are dated", async (_, options, cause) => {
    const p = estimated();
    const { scopes, gaps, load, repo, calls } = await watch(p, options);
    expect(scopes()).toEqual([7, 5, 5, 5]);
    expect(gaps()).toEqual([{ code: "undated_sizes", message: expect.stringContaining(cause) }]);
    const queries = calls(QUERY);
    p.on("2026-03-06T01:00:00Z");
    repo.setIssueField(1, "Points", 8);
    await load();
    expect([scopes(), calls(QUERY)]).toEqual([[7, 5, 5, 5, 8], queries]);
  });

  it("leave sizes to labels on a server that has no issue fields", async () => {
    const p = project();
    p.add([3, 5]);
    const { scopes, gaps } = await watch(p, { graphql: enterpriseGraphql("3.19") });
    expect([scopes(), gaps()]).toMatchObject([[8], [{ code: "unknown_size_field" }]]);
  });

  it.each([{ graphql }, {}])(
    "keep their past when the field is renamed, and name that as the cause",
    async (options) => {
      const p = project();
      p.add(2);
      for (const issue of [1, 2]) p.repo.setIssueField(issue, "Points", 3);
      p.on(2);
      const rename = { to: "Points" };
      const wrap = (send) => async (url, init) => {
        const reply = await send(url, init);
        const text = (await reply.text()).replaceAll('"Points"', `"${rename.to}"`);
        return { status: reply.status, headers: reply.headers, text: async () => text };
      };
      const { tracker, gaps, load, repo } = await watch(p, options, { wrap });
      p.on(3);
      rename.to = "Story points";
      repo.retitle(1, "This gives the list a new ETag");
      await load();
      const { days } = buildReport(tracker.snapshot(1), { unit: "points" }, p.now());
      expect(days.map(({ scope }) => scope)).toEqual([6, 6, 0]);
      const message = expect.stringMatching(/"Points" any more.*renamed.*are Story points\./);
      expect(gaps()).toEqual([{ code: "unknown_size_field", message }]);
    },
  );

  it("list the fields seen when no issue has the one named", async () => {
    const { scopes, gaps } = await watch(estimated(), { graphql }, { sizeField: "Pionts" });
    expect(scopes()).toEqual([2, 1, 1, 1]);
    expect(gaps()[0].message).toContain('"Pionts", so sizes come from labels. The fields seen are Effort, Points.');
  });

  it.each([
    ["moves the issue's time", (repo) => repo.setIssueField(1, "Points", 8), undefined],
    ["shows only in the issue list", (repo) => setSilently(repo, 1, 8), undefined],
    ["REST does not show", (repo) => setSilently(repo, 1, 8), withoutRestValues],
  ])("are polled, with a change that %s", async (_, change, wrap) => {
    const p = estimated();
    const { scopes, tracker, repo, gaps, github } = await watch(p, { graphql }, { wrap });
    const { revision } = tracker.state;
    github.clearLog();
    p.on("2026-03-05T12:01:00Z");
    await tracker.refresh();
    expect([github.totals.charged, tracker.state.revision]).toEqual([0, revision]);
    p.on("2026-03-05T12:02:00Z");
    change(repo);
    await tracker.refresh();
    expect([scopes(), gaps()]).toEqual([[5, 3, 5, 8], []]);
  });

  it("keep today's value where events do not lead to it, and say so", async () => {
    const p = estimated();
    p.repo.events.pop();
    const { scopes, gaps } = await watch(p, { graphql });
    expect([scopes(), gaps()]).toMatchObject([[5, 3, 5, 5], [{ code: "undated_sizes" }]]);
  });

  it("are read for a stored state that lacks them or has another field's, and not again after that", async () => {
    const { tracker, start, calls } = await watch(estimated(), { graphql }, { sizeField: "" });
    let state = tracker.state;
    // A new field takes two queries: the poll asks for the members, and history for the issue that left.
    for (const [field, expected, queries] of [
      ["Points", [5, 3, 5, 5], 2],
      ["Points", [5, 3, 5, 5], 2],
      ["Effort", [2, 2, 2, 2], 4],
      ["", [2, 1, 1, 1], 4],
    ]) {
      const next = start(field, JSON.parse(JSON.stringify(state)));
      await next.load();
      expect([next.scopes(), calls(QUERY)]).toEqual([expected, queries]);
      state = next.tracker.state;
    }
  });

  it.each([{ graphql }, {}])("reach earlier sprints", async (options) => {
    const team = sprintTeam([30, 40]);
    team.on(team.startOf(3));
    for (const issue of team.repo.issues.values()) {
      issue.issue_field_values = [{ issue_field_name: "Points", data_type: "number", value: 2 }];
    }
    const { report, github } = await watch(team, options, { milestone: 3 });
    expect(report().velocity.sprints.map(({ review }) => review.done)).toEqual([60, 80]);
    expect(github.requests.length).toBeLessThan(16);
  });

  it("say what is unread while GitHub fails, and catch up after it", async () => {
    const p = estimated();
    const { start, github } = await watch(p, { graphql }, { sizeField: "" });
    const { load, gaps, scopes } = start("Points");
    github.fail({ kind: "status", status: 502, path: /graphql$|issues\/2$/ });
    await load();
    expect(gaps()).toMatchObject([{ code: "sizes_unread" }]);
    github.heal();
    p.on("2026-03-05T12:11:00Z");
    await load();
    expect([scopes(), gaps()]).toEqual([[5, 3, 5, 5], []]);
  });
});
