import fc from "fast-check";
import { expect, test } from "vitest";
import type { ChartNode } from "../../../shared/chart/node.js";
import { workmap } from "../../../shared/chart/plots/workmap.js";
import { groupByPerson, pointsOf } from "../../../shared/chart/workmap/groups.js";
import { MAX_DRAWN_ISSUES } from "../../../shared/chart/workmap/layout.js";
import { project } from "../../support/made-up.js";
import { backlogReport, canvasOf, draw, sprintReport } from "./samples.js";

const textOf = ({ children }: ChartNode) => (typeof children === "string" ? children : children.map(textOf).join(""));
const parts = (chart, name: string) => chart.all.filter((node) => node.attributes["data-part"] === name);
const headings = (chart) => parts(chart, "person").map(textOf);

test("unassigned work comes first, then the most loaded person, each with totals over their issues", () => {
  const chart = draw("workmap", sprintReport());
  expect(chart.childrenOf("groups").map(textOf)).toEqual([
    ...["Unassigned 3 points · 1 issue", "#8 Dark mode"],
    ...["bo 6 points · 1 issue", "#5 Import"],
    ...["ada 5 points · 1 issue", "#9 Audit log"],
    ...["cy 2 points · 1 issue", "#6 Import from a file"],
  ]);
  expect(chart.summary).toBe("Work map of v2.1: 16 points in 4 open issues, 3 people, 1 unassigned.");
});

test("an issue's area follows its points, and a sub-issue is linked to its parent", () => {
  const { all, part } = draw("workmap", sprintReport());
  const circleOf = (number: number) =>
    all.find((node) => node.attributes["data-key"] === `acme/app#${number}`).children[0].attributes;
  const [parent, child] = [circleOf(5), circleOf(6)];
  expect((parent.r / child.r) ** 2).toBeCloseTo(8 / 2, 0);
  expect(part("sub-issues").attributes.d).toMatch(
    new RegExp(`^M${child.cx} ${child.cy}Q.* ${parent.cx} ${parent.cy}$`),
  );
});

test("a shared issue is under each assignee, and counts once in the caption", () => {
  const made = project();
  made.repo.addIssue({ milestone: 1, assignees: ["bo", "ada"] });
  const chart = draw("workmap", made.report());
  expect(headings(chart)).toEqual(["ada 1 issue", "bo 1 issue"]);
  expect(new Set(parts(chart, "issue").map((node) => node.attributes["data-key"])).size).toBe(2);
  expect(chart.caption).toBe("1 open issue");
});

test("closing an issue leaves the others where they were, when the groups keep their order and height", () => {
  const report = sprintReport();
  const places = (upcoming) => workmap({ ...report, upcoming }, canvasOf()).layout.groups.flatMap(({ cells }) => cells);
  const withoutSix = report.upcoming.filter(({ number }) => number !== 6);
  expect(places(withoutSix)).toEqual(places(report.upcoming).filter(({ issue }) => issue.number !== 6));
});

test.each([
  [10, 3, 0.1, /^#\d+ \w/],
  [145, 3, 0.1, /^#\d+$/],
  [145, 40, 0.1, /^$/],
  [500, 3, 0.1, /^$/],
  [500, 40, 0.1, /^$/],
  [500, 40, 0.8, /^$/],
])("%i issues of %i people, %f unassigned: all are drawn and everyone is named", (issues, people, unassigned, text) => {
  const report = backlogReport({ issues, people, unassigned });
  const chart = draw("workmap", report, { height: 350 });
  expect(headings(chart)).toHaveLength(report.people.length);
  expect(parts(chart, "issue").map(textOf)).toEqual(Array(issues).fill(expect.stringMatching(text)));
});

test("on a phone the least loaded people share a group, and the headings still add up", () => {
  const report = { ...backlogReport({ issues: 500, people: 40 }), unit: "issues" as const };
  const names = headings(draw("workmap", report, { width: 330, height: 330 }));
  expect(names.at(-1)).toMatch(new RegExp(`^${41 - (names.length - 1)} others `));
  expect(names.reduce((total, name) => total + Number(/(\d+) issues$/.exec(name)[1]), 0)).toBe(500);
});

test("a crowded map says what it leaves out", () => {
  const made = project();
  made.add(MAX_DRAWN_ISSUES + 1);
  const chart = draw("workmap", made.report());
  expect([chart.caption, ...headings(chart)]).toEqual(["1,001 open issues, 1,000 drawn", "Unassigned 1,001 issues"]);
});

test("a series that is switched off stays in the legend only", () => {
  const chart = draw("workmap", sprintReport(), { hidden: ["unassigned", "sub-issues"] });
  expect(chart.series.map(({ key }) => key)).toEqual(["assigned", "unassigned", "sub-issues"]);
  expect([headings(chart).length, chart.part("sub-issues")]).toEqual([3, undefined]);
});

test("whatever the team and the size, there is a map, and nothing in it overlaps or leaves the canvas", () => {
  const cases = fc.record({
    issues: fc.integer({ min: 1, max: 300 }),
    people: fc.integer({ min: 1, max: 80 }),
    unassigned: fc.constantFrom(0, 0.1, 0.9, 1),
    width: fc.oneof(fc.integer({ min: 180, max: 400 }), fc.integer({ min: 180, max: 1400 })),
    height: fc.oneof(fc.integer({ min: 60, max: 200 }), fc.integer({ min: 60, max: 800 })),
  });
  fc.assert(
    fc.property(cases, ({ width, height, ...team }) => {
      const { groups } = workmap(backlogReport(team), canvasOf({ width, height })).layout;
      const boxes = groups.flatMap((group) => [group, ...group.cells]);
      const overlap = (a, b) =>
        Math.min(a.x + a.width - b.x, b.x + b.width - a.x, a.y + a.height - b.y, b.y + b.height - a.y) > 0.01;
      const isOutside = (box) => box.x < 0 || box.y < 0 || box.x + box.width > width || box.y + box.height > height;
      expect(boxes.length).toBeGreaterThan(0);
      expect(boxes.filter((a) => isOutside(a) || boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
    }),
    { seed: 12, numRuns: 60 },
  );
});

test("when issues are counted, a group's points are still its issues' sizes", () => {
  const groups = groupByPerson(sprintReport({ unit: "issues" }));
  expect(groups.map(({ issues }) => pointsOf(issues))).toEqual([3, 5, 8, 2]);
});
