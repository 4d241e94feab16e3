import { describe, expect, it } from "vitest";
import { addDays } from "../../../shared/calendar/day.js";
import { project } from "../../support/made-up.js";

const codes = (report) => report.warnings.map(({ code }) => code);
const warning = (report, code) => report.warnings.find((each) => each.code === code);

describe("a parent", () => {
  function family(parent: number | null, children: (number | null)[]) {
    const p = project();
    p.add([parent]);
    for (const size of children) p.repo.addIssue({ milestone: 1, parent: 1, labels: size ? [`size ${size}`] : [] });
    return p;
  }

  it.each([
    [5, [2, 3], 5],
    [8, [2, 3], 8],
    [3, [2, 3], 5],
    [null, [2, 3], 5],
    [8, [null, null, null], 8],
  ])("of %s with sub-issues of %j makes %i points", (parent, children, scope) => {
    const report = family(parent, children).report({ unsized: 1 });
    expect([report.unit, report.totals.scope]).toEqual(["points", scope]);
    expect(codes(report)).not.toContain("unsized");
  });

  it("of 8 beside a story of 5 is 13 points, though most issues have no size", () => {
    const p = family(8, [null, null, null]);
    p.add([5]);
    expect(p.report()).toMatchObject({ unit: "points", totals: { scope: 13 } });
  });

  it("burns with its sub-issues, and takes back the share of one that leaves", () => {
    const p = family(5, [2, 3]);
    p.on(2).close(2);
    p.on(3).move(3, null);
    expect(p.report().days.map(({ scope, remaining }) => [scope, remaining])).toEqual([
      [5, 5],
      [5, 3],
      [5, 3],
    ]);
  });

  it("is carried over once with its family", () => {
    const p = family(5, [2, 3]);
    p.repo.editMilestone(1, { due_on: "2026-03-06T00:00:00Z" });
    for (const issue of [2, 1, 3]) p.on(`2026-03-06T12:00:0${issue}Z`).move(issue, null);
    expect(p.report().review).toMatchObject({ committed: 5, resized: 0, carriedOver: 5 });
  });
});

describe("sizes", () => {
  it("given on the day of closing forecast as those given up front", () => {
    const [late, early] = [false, true].map((isUpFront) => {
      const p = project({ due: "2026-04-17" });
      p.add(isUpFront ? Array(30).fill(3) : 30);
      for (let issue = 1; issue <= 22; issue++) {
        p.on(addDays("2026-03-02", issue - 1 + 2 * Math.floor((issue - 1) / 5)));
        if (!isUpFront) p.repo.label(issue, "size 3");
        p.repo.close(issue);
      }
      return p.report();
    });
    expect([late.today, late.status, early.status]).toEqual(["2026-03-31", "on-track", "on-track"]);
    expect(late.forecast.p85).toBe(early.forecast.p85);
  });

  it("add up on one issue, with a warning that names it", () => {
    const p = project();
    p.add([1, 3]);
    p.on(2).label(2, "size: 5");
    expect(p.report().totals.scope).toBe(9);
    expect(warning(p.report(), "several_sizes").message).toContain("#2");
  });

  it("that are not read get a warning whose setting reads them", () => {
    const p = project();
    for (const label of ["1", "3", "5", "8"]) p.repo.addIssue({ milestone: 1, labels: [label] });
    const mended = p.report(warning(p.report(), "unread_sizes").fix);
    expect([mended.unit, mended.totals.scope]).toEqual(["points", 17]);
    expect(codes(mended)).not.toContain("unread_sizes");
  });

  it("that nothing has leave issues to count, and a word on it", () => {
    const p = project();
    p.add(3);
    const report = p.report({ unit: "points" });
    expect([report.unit, report.totals.scope]).toEqual(["issues", 3]);
    expect(codes(report)).toContain("no_sizes");
  });
});

describe("dropLabels", () => {
  it("is offered for a stale bot's closes, and keeps them out of the pace", () => {
    const p = project({ due: "2026-04-17" });
    p.add(30);
    for (const [index, day] of [2, 4, 8, 10, 11].entries()) p.on(day).close(index + 1);
    for (let issue = 6; issue < 18; issue++) {
      p.on("2026-03-13T23:59:00Z").label(issue, "Stale");
      p.repo.close(issue);
    }
    const { fix } = warning(p.report(), "drop_labels");
    expect(fix).toEqual({ dropLabels: ["Stale"] });
    const mended = p.report({ dropLabels: "stale" });
    expect([mended.pace.soFar, mended.totals.scope, mended.review.removed]).toEqual([0.5, 18, 12]);
    expect(codes(mended)).not.toContain("drop_labels");
  });

  it.each([
    ["won’t fix", "won't fix"],
    ["Can't reproduce", "can’t reproduce"],
    ["can’t reproduce", "can't reproduce"],
  ])("is offered for %s, and matches it as %s", (label, typed) => {
    const p = project();
    p.add(2);
    p.repo.label(1, label);
    p.on(2).close(1);
    expect(warning(p.report(), "drop_labels").fix).toEqual({ dropLabels: [label] });
    expect(p.report({ dropLabels: [typed] }).issues[0].state).toBe("dropped");
    expect(codes(p.report({ doneLabels: [typed] }))).not.toContain("drop_labels");
  });

  it("goes by the labels at the close, so that a later label changes no earlier day", () => {
    const p = project();
    p.add(3);
    p.repo.label(3, "wontfix");
    p.on(2).close(1);
    p.repo.close(2);
    p.on("2026-03-03T12:01:00Z").label(1, "wontfix");
    p.on(4).label(2, "wontfix");
    expect(p.report({ dropLabels: ["wontfix"] }).issues.map(({ state }) => state)).toEqual(["dropped", "done", "open"]);
  });
});

describe("a past that is guessed is flagged", () => {
  it("for a done label that was renamed and recoloured", () => {
    const p = project();
    p.add(1);
    p.on(3).label(1, { name: "ready", color: "00ff00" });
    p.repo.issues.get(1).labels = [{ name: "shipped", color: "0000ff" }];
    const report = p.report({ doneLabels: ["shipped"] });
    expect([report.history.complete, codes(report).includes("guessed_label")]).toEqual([false, true]);
    expect(p.report().history.complete).toBe(true);
  });

  it("for a close with no date", () => {
    const p = project();
    p.add(1);
    p.on(3);
    Object.assign(p.repo.issues.get(1), { state: "closed", closed_at: null });
    expect([p.report().history.complete, codes(p.report())]).toEqual([false, ["guessed_close"]]);
  });
});

describe("without", () => {
  it("leaves the issues out, marks the Report, and names those that it cannot find", () => {
    const p = project();
    p.add([1, 2, 4]);
    const report = p.report({ without: "#2, ACME/app#3, 77" });
    expect([report.totals.scope, report.without.map(({ number }) => number)]).toEqual([1, [2, 3]]);
    expect(report.verdict).toContain("what-if");
    expect(warning(report, "unknown_issue").message).toContain("#77");
  });

  it("refuses what is no issue", () => {
    expect(() => project().report({ without: "twelve" })).toThrow(/without.*twelve/);
  });
});

it("says so when a milestone holds only pull requests", () => {
  const p = project();
  p.repo.addIssue({ milestone: 1, pullRequest: true });
  expect(p.report().verdict).toContain("only pull requests");
  expect(p.report(warning(p.report(), "pull_requests_left_out").fix).totals.open).toBe(1);
});
