import { describe, expect, it } from "vitest";
import { summarize } from "../../../server/cli/summary.js";
import { readRecording } from "../../../server/fake/recording.js";
import { badgeSvg } from "../../../shared/export/badge.js";
import { reportCsv } from "../../../shared/export/csv.js";
import { buildReport } from "../../../shared/report/report.js";
import { percentDone, shownStatus, statusWords } from "../../../shared/report/wording.js";
import { DEFAULT_VIEW } from "../../../shared/view/view.js";
import { project, snapshotOf } from "../../support/made-up.js";
import { hasRecordings, recordingPath } from "../../support/recordings.js";

const NOTHING = { committed: 0, added: 0, resized: 0, removed: 0, done: 0, carriedOver: 0, open: 0 };

/** A sprint from Monday to Friday, and a next one to move to. */
function week(issues: number | number[], due: string | null = "2026-03-06") {
  const p = project({ title: "Sprint 1", due });
  p.repo.addMilestone("Sprint 2", { due: "2026-03-13" });
  return { ...p, issues: p.add(issues) };
}

describe("2 of 10 done, and 8 moved on at the end", () => {
  function carried(day: number) {
    const p = week(10);
    for (const issue of [1, 3, 4, 5]) p.repo.assign(issue, "ann");
    p.on(2).close(1);
    p.on(3).close(2);
    for (const issue of p.issues.slice(2)) p.on(day).move(issue, 2);
    p.on(9).unassign(3, "ann");
    p.repo.assign(3, "bo");
    return p;
  }

  it.each([5, 6, 8])("never reads as progress, if they moved on day %i", (day) => {
    const report = carried(day).report();
    expect(report.review).toEqual({ ...NOTHING, committed: 10, done: 2, carriedOver: 8 });
    expect(report.verdict).toBe("2 of 10 done, 8 carried over");
    expect([percentDone(report), shownStatus(report)]).toEqual([20, "carried-over"]);
    expect(report.ideal.map(({ remaining }) => remaining)).toEqual([8, 6, 4, 2, 0]);
    expect(report.days.filter(({ heat, date }) => heat === "hot" && date > "2026-03-04")).toEqual([]);
    expect(badgeSvg(report)).toMatch(/20%[^<]*carried over/);
    expect(reportCsv(report)).toMatch(/,carriedOver\r\n.*,8\r\n$/s);
    expect(summarize(report, DEFAULT_VIEW)).toContain("2 of 10 issues done (20%), 8 carried over");
  });

  it("counts against those who held them then", () => {
    const p = carried(5);
    expect(p.report().people.map(({ login, percent, carriedOver }) => [login, percent, carriedOver])).toEqual([
      ["ann", 25, 3],
      [null, 16.67, 5],
    ]);
    expect(p.report({ assignee: "ann" }).verdict).toBe("1 of 4 done, 3 carried over");
  });

  it("keeps the released fields for programs, and says where the work went", () => {
    const report = carried(5).report();
    expect(report).toMatchObject({ status: "done", finished: "2026-03-06", daysLate: 0 });
    expect(report.totals).toEqual({ scope: 2, done: 2, remaining: 0, open: 0, closed: 2 });
    expect(report.issues.at(-1)).toMatchObject({ state: "removed", movedTo: "Sprint 2" });
  });
});

it("a sprint is only likely late until its due day has ended", () => {
  const p = week(40);
  for (const day of [1, 2, 3]) p.on(day).close(day);
  expect([p.report().status, statusWords(p.report())]).toEqual(["late", "likely late"]);
  p.on(6);
  expect(statusWords(p.report())).toBe("late");
});

it("carry-over without a size is named beside the points", () => {
  const p = week([2, 3, 5, null]);
  p.on(2).close(1);
  for (const issue of [2, 3, 4]) p.on(5).move(issue, 2);
  expect(p.report().verdict).toBe("2 of 10 points done, 8 carried over, plus 1 unsized issue");
});

describe("work that leaves", () => {
  it.each([
    ["before the last working day", "2026-03-06", 4, null, "removed"],
    ["on the Friday before a Sunday's due date", "2026-03-08", 5, null, "carriedOver"],
    ["the day before the milestone is closed early", "2026-03-13", 3, 4, "carriedOver"],
    ["two days before that", "2026-03-13", 2, 4, "removed"],
  ])("%s", (_, due, day, closedOn, outcome) => {
    const p = week(2, due);
    p.on(day).move(1, 2);
    if (closedOn) p.on(closedOn).closeMilestone(1);
    p.on(15);
    expect(p.report().review).toEqual({ ...NOTHING, committed: 2, open: 1, [outcome]: 1 });
  });

  it("is carried over on the finishing day, without a due date", () => {
    const p = week(3, null);
    p.on(2).move(1, 2);
    p.on(4).close(2);
    p.repo.move(3, 2);
    expect(p.report().review).toEqual({ ...NOTHING, committed: 3, removed: 1, done: 1, carriedOver: 1 });
  });

  it("stays done if it was finished, and is removed if it was dropped", () => {
    const p = week(2);
    p.on(3).close(1);
    p.on(5).move(1, 2);
    p.repo.close(2, "not_planned");
    expect(p.report().review).toEqual({ ...NOTHING, committed: 2, done: 1, removed: 1 });
  });

  it("counts by its last state if it returns", () => {
    const p = week(1);
    p.on(2).move(1, 2);
    p.on(3).move(1, 1);
    expect(p.report().review).toEqual({ ...NOTHING, committed: 1, open: 1 });
  });

  it("is named in the verdict of a sprint that was finished by cutting it", () => {
    const p = week(5);
    for (const issue of [2, 3, 4, 5]) p.on(3).move(issue, 2);
    p.on(5).close(1);
    expect(p.report().verdict).toContain("4 issues removed");
  });

  it.skipIf(!hasRecordings)("is all of Compass's milestone 14", async () => {
    const report = buildReport(snapshotOf(await readRecording(recordingPath("mongodb-js-compass")), 14));
    expect(report.review).toMatchObject({ done: 0, open: 0 });
    expect(report.verdict).toBe(`0 of ${report.review.carriedOver} done, ${report.review.carriedOver} carried over`);
    expect(report.warnings.map(({ code }) => code)).not.toContain("empty");
  });
});

describe("what was committed", () => {
  it("is the scope at the end of the first working day", () => {
    const p = project({ due: "2026-03-06", created: "2026-02-28" });
    p.add([1, 2]);
    p.on(1).move(1, null);
    p.add([3]);
    p.on(2);
    p.add([5]);
    expect(p.report().review).toEqual({ ...NOTHING, committed: 5, added: 5, open: 10 });
  });

  it("leaves out work finished before the start, until it is reopened", () => {
    const p = project({ due: "2026-03-06", created: -5, description: "start: 2026-03-02" });
    for (const issue of p.add(10).slice(0, 6)) p.repo.close(issue);
    p.on(2);
    expect(p.report().review).toEqual({ ...NOTHING, committed: 4, open: 4 });
    expect(p.report().ideal.map(({ remaining }) => remaining)).toEqual([3.2, 2.4, 1.6, 0.8, 0]);
    p.repo.reopen(1);
    expect(p.report().review).toEqual({ ...NOTHING, committed: 4, added: 1, open: 5 });
  });

  it("is what the verdict counts once work is carried over", () => {
    const p = project({ due: "2026-03-06", created: -5, description: "start: 2026-03-02" });
    for (const issue of p.add(10).slice(0, 6)) p.repo.close(issue);
    p.on(3).close(7);
    for (const issue of [8, 9, 10]) p.on(5).move(issue, null);
    expect([p.report().verdict, percentDone(p.report())]).toEqual(["1 of 4 done, 3 carried over", 25]);
  });

  it("starts the planned ideal line, with what was closed on the first day", () => {
    const p = week(14, "2026-03-13");
    for (const issue of [1, 2, 3]) p.repo.close(issue);
    expect(p.report({ ideal: "planned" }).ideal[0].remaining).toBe(12.6);
  });

  it("includes sizes that came late, where a second size is resizing", () => {
    const p = week(3);
    for (const issue of p.issues) p.on(2).label(issue, "size 3");
    const report = p.report({ ideal: "planned" });
    expect(report.review).toEqual({ ...NOTHING, committed: 9, open: 9 });
    expect(report.ideal[0].remaining).toBe(7.2);
    expect(report.days.map(({ scope }) => scope)).toEqual([0, 9]);
    p.on(3).unlabel(1, "size 3");
    p.repo.label(1, "size 5");
    expect(p.report().review).toEqual({ ...NOTHING, committed: 9, resized: 2, open: 11 });
  });
});
