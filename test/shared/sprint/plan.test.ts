import { expect, test } from "vitest";
import { loadSentence, loadVerdict, planChanges, sprintPlan } from "../../../shared/sprint/plan.js";
import { project } from "../../support/made-up.js";
import { sprintTeam } from "../../support/sprints.js";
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
  [3, {}, "That is 8 points over the usual range."],
  [4, { without: "13" }, "That is within the usual range"],
  [4, { without: "12" }, "That is 4 points under the usual range"],
  [1, {}, "There is no earlier sprint to compare it with."],
])("sprint %i with %j: %s", (sprint, settings, verdict) => {
  expect(loadVerdict(teamReport(sprint, settings))).toContain(verdict);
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

test("the first day's figure, later sizes and later changes add up to the scope", () => {
  const p = project({ title: "Sprint 1", due: "2026-03-13" });
  const [grows, leaves, , unsized] = p.add([3, 2, 8, null]);
  p.on(3).label(unsized, "size 5");
  p.repo.unlabel(grows, "size 3");
  p.repo.label(grows, "size 4");
  p.repo.move(leaves, null);
  p.add([6]);
  const report = p.report();
  const plan = sprintPlan(report, p.report({ asOf: "2026-03-02" }));
  expect(plan.sizedLater).toMatchObject({ issues: [{ number: unsized }], amount: 5 });
  expect(planChanges(report, plan)).toBe(
    "The first day showed 13; issues that were sized later make it 18. Since planning, 6 joined, resizing added 1, and 2 were removed, which makes 23 points.",
  );
  expect(report.progress.scope).toBe(23);
});

test("a usual plan that the forecast doubts says why", () => {
  const team = sprintTeam([6, 10, 6, 10]);
  team.on(team.startOf(5));
  for (let count = 0; count < 8; count++) team.repo.addIssue({ milestone: 5 });
  expect(loadVerdict(team.report({}, 5))).toBe(
    "That is within the usual range, but it may not all get done: this team usually leaves about 2 unfinished.",
  );
});

test("an issue that is carried in after the first day is listed, though it is not in the plan", () => {
  const team = sprintTeam([4]);
  const [late] = team.leftovers;
  team.repo.move(late, null);
  team.on("2026-01-21").move(late, 2);
  const { carriedIn, issues } = sprintPlan(team.report({}, 2));
  expect([carriedIn.length, issues.length]).toEqual([2, 1]);
});
