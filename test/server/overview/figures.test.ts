import { describe, expect, it } from "vitest";
import { demoRecordings } from "../../../server/fake/demo/index.js";
import { figuresOf } from "../../../shared/overview/figures.js";
import { wallClock } from "../support.js";
import { serveOverview, small } from "./support.js";

describe("an overview's figures", () => {
  it.each([
    ["GraphQL", {}, {}],
    ["GraphQL, with pull requests", {}, { pullRequests: true }],
    ["REST", { graphql: undefined }, {}],
  ])("equal each plan's own Report, by %s", async (_, github, view) => {
    const recordings = [...demoRecordings(wallClock()), ...small(2)];
    const repos = [...new Set(recordings.map(({ repo }) => repo.full_name.replace(/\/.*/, "/*")))];
    const { until, report } = await serveOverview({ recordings, github, options: { repos, ...view } });
    const { rows, errors } = await until();
    const open = recordings.flatMap(({ milestones }) => milestones.filter(({ state }) => state === "open"));
    expect([rows.length, errors]).toEqual([open.length, []]);
    for (const { repo, milestone, readAt, dormant, ...figures } of rows) {
      const { json } = await report(`/api/${repo}/${milestone.number}/report.json`);
      expect(figures, `${repo} ${milestone.title}`).toEqual(figuresOf(json));
      expect(milestone).toEqual({
        number: json.milestone.number,
        title: json.milestone.title,
        due: json.milestone.due,
      });
    }
  });

  it("cost one query a repo, and one for every hundred repos listed", async () => {
    const { until, calls } = await serveOverview({ recordings: small(120) });
    expect((await until()).rows.filter(({ status }) => status)).toHaveLength(240);
    expect(calls()).toEqual({ graphql: 122, rest: 0 });
  });
});
