import { describe, expect, it } from "vitest";
import { buildReport } from "../../../shared/report/report.js";
import { combineSnapshots } from "../../../shared/snapshot/combine.js";
import { project } from "../../support/made-up.js";

/** Milestones that were all made on 2026-01-05, from titles and due dates. */
function madeAhead(...milestones: [title: string, due: string][]) {
  const [[title, due], ...others] = milestones;
  const p = project({ title, due, created: "2026-01-05" });
  for (const [title, due] of others) p.repo.addMilestone(title, { due });
  p.on(1);
  const startOf = (number: number, view = {}) => {
    const { start, startSource, kind } = p.report(view, number).milestone;
    return `${start} ${startSource} ${kind}`;
  };
  return { ...p, startOf };
}

const twoSprints = () => madeAhead(["Sprint 1", "2026-02-27"], ["Sprint 2", "2026-03-13"]);

describe("a sprint that was made ahead", () => {
  it("starts after the one before, with no scope changes and no idle weeks", () => {
    const p = twoSprints();
    for (let count = 0; count < 10; count++) p.repo.addIssue({ milestone: 2 });
    for (const issue of [1, 2, 3]) p.on(issue + 1).close(issue);
    const report = p.report({ asOf: "2026-03-06" }, 2);
    expect(p.startOf(2)).toBe("2026-03-02 cadence sprint");
    expect([report.pace.soFar, report.changes]).toEqual([0.6, []]);
    expect(report.days.map(({ heat }) => heat)).not.toContain("stuck");
  });

  it("starts one interval before its due date if it is the first", () => {
    expect(twoSprints().startOf(1)).toBe("2026-02-16 cadence sprint");
  });

  it("starts on the team's own first working day", () => {
    expect(twoSprints().startOf(2, { holidays: ["2026-03-02"] })).toBe("2026-03-03 cadence sprint");
    expect(twoSprints().startOf(2, { offDays: ["fri", "sat"] })).toBe("2026-03-01 cadence sprint");
  });

  it("yields to the title, that to the description, and all to the setting", () => {
    const p = twoSprints();
    p.repo.renameMilestone(2, "Sprint 2 (Mar 3 - Mar 13)");
    expect(p.startOf(2)).toBe("2026-03-03 title sprint");
    p.repo.editMilestone(2, { description: "Starts: 2026-03-04" });
    expect(p.startOf(2)).toBe("2026-03-04 description sprint");
    expect(p.startOf(2, { start: "2026-01-20" })).toBe("2026-01-20 setting release");
    expect(p.startOf(2, { start: "2026-01-20", kind: "sprint" })).toBe("2026-01-20 setting sprint");
  });

  it("keeps its start for one early close, and is overruled by many", () => {
    const p = twoSprints();
    for (let count = 0; count < 6; count++) p.on("2026-02-02").addIssue({ milestone: 2 });
    p.on("2026-02-10").close(1);
    p.on(1);
    expect(p.startOf(2)).toBe("2026-03-02 cadence sprint");
    for (const issue of [2, 3]) p.on("2026-02-11").close(issue);
    p.on(1);
    expect(p.startOf(2)).toBe("2026-01-05 created release");
    expect(p.report({}, 2).warnings.map(({ code }) => code)).toContain("cadence_overruled");
  });
});

describe("the cadence", () => {
  it("is each team's own where teams share a repo", () => {
    const p = madeAhead(
      ["Web sprint 7", "2026-02-27"],
      ["Mobile sprint 3", "2026-03-04"],
      ["Web sprint 8", "2026-03-13"],
      ["Mobile sprint 4", "2026-03-18"],
      ["v2.0", "2026-03-10"],
    );
    expect([3, 4, 5].map((number) => p.startOf(number))).toEqual([
      "2026-03-02 cadence sprint",
      "2026-03-05 cadence sprint",
      "2026-01-05 created release",
    ]);
    expect(p.report({}, 3).milestone).toMatchObject({ previous: { number: 1 }, next: null });
  });

  it.each([
    ["Iteration Antelope", "Iteration Wombat"],
    ["Sprint 9: Checkout", "Sprint 10: Search"],
    ["Sprint 2026-W09", "Sprint 2026-W11"],
    ["February sprint", "March sprint"],
    ["Team 2 sprint 1", "Team 2 Sprint 2"],
  ])("links %s to %s", (first, second) => {
    expect(madeAhead([first, "2026-02-27"], [second, "2026-03-13"]).startOf(2)).toBe("2026-03-02 cadence sprint");
  });

  it("does not apply to due dates over 35 days apart", () => {
    expect(madeAhead(["Sprint 1", "2026-02-05"], ["Sprint 2", "2026-03-13"]).startOf(2)).toMatch(/created release/);
  });

  it("does not apply to a release that is worked on before the one before is due", () => {
    const p = madeAhead(["v1.1", "2026-02-27"], ["v1.2", "2026-03-13"]);
    p.on("2026-02-02").addIssue({ milestone: 2 });
    p.on("2026-02-10").close(1);
    p.on(1);
    expect(p.startOf(2)).toBe("2026-01-05 created release");
  });

  it.each([
    ["after the one before was due", "2026-03-04", null],
    ["after the one before was closed early", "2026-02-25", "2026-02-24"],
  ])("does not apply to a sprint made %s", (_, created, closed) => {
    const p = project({ title: "Sprint 1", due: "2026-02-27", created: "2026-02-16" });
    if (closed) p.on(closed).closeMilestone(1);
    p.on(created).addMilestone("Sprint 2", { due: "2026-03-13" });
    expect(p.report({}, 2).milestone).toMatchObject({ start: created, startSource: "created" });
  });
});

describe("a sprint that was made just before its planning", () => {
  function madeOnDueDay(thatDay: number, nextMonday: number) {
    const p = project({ title: "Sprint 1", due: "2026-02-27", created: "2026-02-16" });
    p.on("2026-02-27").addMilestone("Sprint 2", { due: "2026-03-13" });
    for (let count = 0; count < thatDay; count++) p.repo.addIssue({ milestone: 2 });
    for (let count = 0; count < nextMonday; count++) p.on("2026-03-02").addIssue({ milestone: 2 });
    p.on("2026-03-04");
    return p.report({}, 2);
  }

  const offered = ({ warnings }) =>
    warnings.find(({ code }) => code === "planned_later")?.message.match(/2026-\S{5}/)[0];

  it("offers the planning day as its start, if it was made for the leftovers", () => {
    const report = madeOnDueDay(3, 7);
    expect([report.milestone.start, offered(report)]).toEqual(["2026-02-27", "2026-03-02"]);
  });

  it("offers nothing if it was planned at once", () => {
    const report = madeOnDueDay(9, 1);
    expect([report.review.committed, offered(report)]).toEqual([9, undefined]);
  });

  it.each([
    ["Sprint 1", "2026-03-02", "2026-03-02"],
    ["Sprint 1", "2026-03-12", undefined],
    ["v1", "2026-03-02", undefined],
  ])("%s, made empty and filled on %s, is offered %s", (title, filled, start) => {
    const p = project({ title, due: "2026-03-13", created: "2026-02-27" });
    p.on(filled);
    p.add(10);
    expect(offered(p.report())).toBe(start);
  });
});

it("two repos viewed as one start with the earlier, though only the later has a written start", () => {
  const parts = [project({ name: "acme/web" }), project({ name: "acme/api", description: "start: 2026-03-05" })];
  for (const p of parts) p.on(8);
  expect(buildReport(combineSnapshots(parts.map((p) => p.snapshot()))).milestone.start).toBe("2026-03-02");
});
