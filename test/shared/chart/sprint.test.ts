import { describe, expect, test } from "vitest";
import { dayFromNumber, dayNumber } from "../../../shared/calendar/day.js";
import { verdictOf } from "../../../shared/forecast/verdict.js";
import { draw, sprintReport, tooltip, unfinishedSprint } from "./samples.js";

describe("a running sprint", () => {
  test.each([
    ["burndown", [11, 5, 0], "Likely 24 done (18 to 29), 5 left"],
    ["burnup", [18, 24, 29], "Likely 24 done (18 to 29)"],
  ] as const)("its %s ends on the due day, with the verdict's range", (type, [worst, likely, best], label) => {
    const report = sprintReport();
    const chart = draw(type, report, { width: 1000 });
    const { frame, points } = chart;
    const at = (value: number) => [frame.right, expect.closeTo(frame.y(value), 0)];
    expect(dayFromNumber(frame.last)).toBe("2026-03-20");
    expect([points("likely").at(-1), ...points("likely-spread")]).toEqual([likely, worst, best].map(at));
    expect(chart.texts("labels")).toContain(label);
    expect(tooltip(chart, "2026-03-20")["Likely done"]).toBe("24 (18 to 29)");
    expect(verdictOf(report)).toMatch(/\b24 of 29 .*\(18 to 29\)/);
  });

  test("the cone is flat over a weekend, and stays inside a zoom", () => {
    const { points, frame, part } = draw("burnup", sprintReport(), { zoom: ["2026-03-10", "2026-03-16"] });
    expect(points("likely").map(([, y]) => y)).toEqual(
      [13, 13, 13, 13 + 11 / 5].map((value) => expect.closeTo(frame.y(value), 0)),
    );
    expect(part("likely-spread")).toBeUndefined();
  });
});

test("a sprint that has not begun shows what is planned", () => {
  const chart = draw("burndown", sprintReport({ start: "2026-03-16" }), { width: 330 });
  expect(chart.texts("labels")).toContain("Starts on 16 Mar with 16 points planned");
  expect(tooltip(chart, "2026-03-17").Scope).toBe("29");
});

describe("carry-over", () => {
  function ended({ moved, closed = null, issues = [2, 3] }) {
    const made = unfinishedSprint();
    if (closed && closed < moved) made.on(closed).closeMilestone(1);
    for (const issue of issues) made.on(moved).move(issue, 2);
    if (closed && closed >= moved) made.on(closed).closeMilestone(1);
    made.on("2026-07-01");
    return made.report();
  }

  describe.each([
    ["on the due day", { moved: "2026-03-13", closed: "2026-03-13" }, "2026-03-13"],
    ["after the due day", { moved: "2026-03-16", closed: "2026-03-16" }, "2026-03-16"],
    ["after the milestone was closed", { moved: "2026-03-17", closed: "2026-03-13" }, "2026-03-13"],
    ["months later, and never closed", { moved: "2026-06-01" }, "2026-03-13"],
    ["with the finished issue", { moved: "2026-03-13", closed: "2026-03-16", issues: [1, 2, 3] }, "2026-03-16"],
  ])("moved %s", (_, story, lastDay) => {
    const report = ended(story);

    test("the burndown stays up, on a hatched block", () => {
      const chart = draw("burndown", report);
      const { frame, points, texts, part, time } = chart;
      expect(dayFromNumber(frame.last)).toBe(lastDay);
      for (const [, y] of points("remaining").slice(2)) expect(y).toBeCloseTo(frame.y(8), 0);
      for (const [, y] of points("scope")) expect(y).toBeCloseTo(frame.y(10), 0);
      expect(part("carried-over").attributes.fill).toBe("url(#test-hatch)");
      expect(texts("labels").toSorted()).toEqual(["8 carried over", "Due 13 Mar", "Ideal", "Scope 10"]);
      expect(tooltip(chart, lastDay)).toMatchObject({ Remaining: "0", "Carried over": "8", Scope: "10" });
      expect([time.report.changes, time.report.carried.map(({ issue }) => issue)]).toEqual([[], [2, 3]]);
      expect(chart.summary).toContain("20% done, 8 points carried over");
    });

    test("the burnup, the flow and the sparkline agree", () => {
      expect(tooltip(draw("burnup", report), lastDay)).toMatchObject({ Done: "2", "Carried over": "8", Scope: "10" });
      expect(tooltip(draw("flow", report), lastDay)).toEqual({ Done: "2", Open: "0", "Carried over": "8" });
      const { points, part, summary } = draw("sparkline", report, { width: 160, height: 106 });
      expect(points("remaining").at(-1)[1]).toBe(23);
      expect(part("carried-over")).toBeDefined();
      expect(summary).toBe("Sprint 1: 20% done, 8 points carried over");
    });
  });

  test("what is still open stands on what has been carried over", () => {
    const chart = draw("burndown", ended({ moved: "2026-03-13", issues: [3] }));
    expect(chart.texts("labels")).toEqual(expect.arrayContaining(["3 left", "5 carried over"]));
    expect(chart.points("remaining").at(-1)[1]).toBeCloseTo(chart.frame.y(8), 0);
  });

  test("work that left in mid-sprint is a change in scope instead", () => {
    const chart = draw("burndown", ended({ moved: "2026-03-05", issues: [3] }));
    expect(chart.texts("labels")).toContain("−5");
    expect(chart.part("carried-over")).toBeUndefined();
  });

  test("a sprint of one day that was wholly carried over is not an empty chart", () => {
    const made = unfinishedSprint();
    for (const issue of [2, 3]) made.on("2026-03-13").move(issue, 2);
    const report = made.report({ start: "2026-03-13" });
    for (const type of ["burndown", "burnup", "flow"] as const) {
      expect(tooltip(draw(type, report), "2026-03-13")["Carried over"], type).toBe("8");
    }
    expect(draw("workmap", report).summary).toContain("carried over");
  });
});

test("the scope's label is beside its amount, even when the end of the line is crowded", () => {
  const made = unfinishedSprint();
  made.on("2026-03-11").move(3, null);
  made.on("2026-03-14").closeMilestone(1);
  for (const width of [330, 500, 800]) {
    const { childrenOf, frame } = draw("burnup", made.report(), { width });
    const label = childrenOf("labels").find(({ children }) => children === "Scope 5");
    expect(Math.abs(+label.attributes.y - frame.y(5))).toBeLessThan(20);
  }
});

test("a burnup that is likely to stay near zero still has room for its forecast's label", () => {
  const made = unfinishedSprint();
  made.add([50]);
  made.on("2026-03-09");
  const report = { ...made.report(), byDue: { low: 2, likely: 10, high: 20 } };
  expect(draw("burnup", report, { width: 330, height: 200 }).texts("labels").join()).toContain("Likely 10 done");
});

test("an ended sprint keeps the days on which late work was closed", () => {
  const made = unfinishedSprint();
  made.on("2026-03-25").close(2);
  made.on("2026-07-01");
  expect(draw("burndown", made.report()).frame.last).toBe(dayNumber("2026-03-25"));
  expect(draw("burndown", made.report({ kind: "release" })).frame.last).toBeGreaterThanOrEqual(dayNumber("2026-07-01"));
});

test.each([
  ["hot", 2],
  ["stuck", 1],
])("a %s Friday and Monday are drawn as %i stretches", (heat, stretches) => {
  const report = sprintReport();
  const days = report.days.map((day) =>
    ["2026-03-06", "2026-03-09"].includes(day.date) ? { ...day, heat, velocity: 3 } : { ...day, heat: "normal" },
  );
  expect(
    draw("burndown", { ...report, days })
      .part(heat)
      .attributes.d.match(/M/g),
  ).toHaveLength(stretches);
});
