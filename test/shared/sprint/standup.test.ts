import { expect, test } from "vitest";
import { changesBetween, lastWorkingDay } from "../../../shared/sprint/changes.js";
import { daysInSprint, isBlocked } from "../../../shared/sprint/open-work.js";
import { teamReport } from "./support.js";

test.each([
  ["Wednesday covers Tuesday", {}, "2026-03-10", ["closed 11", "reopened 8"]],
  ["Monday covers Friday and the weekend", { asOf: "2026-03-09" }, "2026-03-06", ["closed 10", "added 11"]],
  [
    "the day after a holiday covers it",
    { holidays: "2026-03-09..2026-03-10" },
    "2026-03-06",
    ["closed 10", "closed 11", "reopened 8", "added 11"],
  ],
])("%s", (_, settings, since, expected) => {
  const report = teamReport(3, settings);
  expect(lastWorkingDay(report)).toBe(since);
  expect(changesBetween(report, since, report.today).map(({ kind, issue }) => `${kind} ${issue}`)).toEqual(expected);
});

test("an issue's days in the sprint are working days, from the start or from when it joined", () => {
  const report = teamReport(3);
  const days = (title) =>
    daysInSprint(
      report.issues.find((issue) => issue.title === title),
      report,
    );
  expect([days("Search"), days("Hotfix")]).toEqual([7, 2]);
});

test("an open issue is blocked by a dependency, or by a label that says so", () => {
  const blocked = (label, more = {}) => isBlocked({ state: "open", blockedBy: 0, labels: [label], ...more });
  const yes = [
    "blocked",
    "Status: Blocked",
    "🚫 blocked",
    "S-blocked",
    "blocked-by-design",
    "on hold",
    "waiting for QA",
  ];
  const no = [
    "blocker",
    "release-blocking",
    "unblocked",
    "not blocked",
    "no longer blocked",
    "blockchain",
    "python hold",
  ];
  expect([...yes, ...no].filter((label) => blocked(label))).toEqual(yes);
  expect([blocked("bug", { blockedBy: 1 }), blocked("blocked", { state: "done" })]).toEqual([true, false]);
});
