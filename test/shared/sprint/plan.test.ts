import { expect, test } from "vitest";
import { loadSentence, loadVerdict, sprintPlan } from "../../../shared/sprint/plan.js";
import { project } from "../../support/made-up.js";
import { teamReport, titles } from "./support.js";

test("the plan is the first day's, also when it is looked at later", () => {
  for (const settings of [{ asOf: "2026-03-02" }, {}]) {
    const report = teamReport(3, settings);
    const { carriedIn, unsized, loads } = sprintPlan(report);
    expect(loadSentence(report)).toBe("31 points planned; the team usually finishes 21 to 23");
    expect(carriedIn).toMatchObject([{ title: "Old report", timesCarried: 2 }]);
    expect(titles(unsized)).toEqual(["Docs"]);
    expect(loads).toEqual([
      { login: "ann", issues: 4, amount: 18 },
      { login: "bob", issues: 5, amount: 11 },
      { login: null, issues: 1, amount: 2 },
    ]);
  }
});

test.each([
  [3, {}, "That is 8 points over the usual range. Another 2 joined later."],
  [4, { without: "13" }, "That is within the usual range."],
  [4, { without: "12" }, "That is 4 points under the usual range."],
  [1, {}, "There is no earlier sprint to compare it with."],
])("sprint %i with %j: %s", (sprint, settings, verdict) => {
  expect(loadVerdict(teamReport(sprint, settings))).toBe(verdict);
});

test("a team without sizes gets no list of unsized issues, and one with a few does, bar their sub-issues", () => {
  const p = project({ title: "Sprint 1", due: "2026-03-13" });
  p.add(3);
  expect(sprintPlan(p.report()).unsized).toBeNull();
  const [story] = p.add([5]);
  p.repo.addIssue({ milestone: 1, parent: story });
  expect(p.report().unit).toBe("issues");
  expect(sprintPlan(p.report()).unsized.map(({ number }) => number)).toEqual([1, 2, 3]);
});
