import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bandScale } from "../../../shared/chart/band-scale.js";
import { byDay } from "../../../shared/chart/days.js";
import { createFrame } from "../../../shared/chart/frame.js";
import { compose, type Mark } from "../../../shared/chart/mark.js";
import { bandAxis } from "../../../shared/chart/marks/band-axis.js";
import { bars } from "../../../shared/chart/marks/bars.js";
import { dateMarkers } from "../../../shared/chart/marks/date-markers.js";
import { daysOff } from "../../../shared/chart/marks/days-off.js";
import { forecastFan } from "../../../shared/chart/marks/forecast-fan.js";
import { HEATS, heat } from "../../../shared/chart/marks/heat.js";
import { idealLine } from "../../../shared/chart/marks/ideal-line.js";
import { progressLine, REMAINING } from "../../../shared/chart/marks/progress-line.js";
import { scopeChanges } from "../../../shared/chart/marks/scope-changes.js";
import { scopeLine } from "../../../shared/chart/marks/scope-line.js";
import { timeAxis } from "../../../shared/chart/marks/time-axis.js";
import { valueAxis } from "../../../shared/chart/marks/value-axis.js";
import { progressExtent } from "../../../shared/chart/plots/progress.js";
import { textWidth } from "../../../shared/chart/text.js";
import { createTimeline, dayValues, withTimeScale } from "../../../shared/chart/time-scale.js";
import { canvasOf, inspect, releaseReport } from "./samples.js";

describe("marks", () => {
  // So small that labels compete for their places.
  const canvas = canvasOf({ width: 260, height: 130 });
  const report = releaseReport();
  const timeline = createTimeline(report, canvas, progressExtent(report, true));
  const frame = withTimeScale(createFrame(canvas, [29]), timeline);
  const rowOn = byDay(report.days);
  const remaining = dayValues(timeline, rowOn, (row) => row.remaining);
  const scope = dayValues(timeline, rowOn, (row) => row.scope);
  const ideal = dayValues(timeline, byDay(report.ideal), (row) => row.remaining);
  const calls = [
    () => valueAxis(frame),
    () => timeAxis(frame),
    () => progressLine(remaining, frame, { series: REMAINING, suffix: "left" }),
    () => scopeLine(scope, frame),
    () => idealLine(ideal, frame),
    () => forecastFan(report, frame, { from: 16, to: 0 }),
    ...HEATS.map((series) => () => heat(remaining, frame, { series, rowOn })),
    () => scopeChanges(report, frame),
    () => daysOff(frame),
    () => dateMarkers(report, frame),
  ];
  const drawMarks = (marks: Mark[], hidden = []) => inspect(compose(marks, { ...canvas, hidden }, frame));
  const shuffled = fc.shuffledSubarray(calls, { minLength: calls.length });

  test("called in any order, they give the same nodes, labels and legend entries", () => {
    const sorted = (items: readonly object[]) => items.map((item) => JSON.stringify(item)).sort();
    function outcome(order: typeof calls) {
      const { childrenOf, series } = drawMarks(order.map((call) => call()));
      return [childrenOf("labels"), ...[childrenOf("backdrop"), childrenOf("marks"), series].map(sorted)];
    }
    const expected = outcome(calls);
    expect(expected[0].length).toBeGreaterThan(5);
    fc.assert(
      fc.property(shuffled, (order) => void expect(outcome(order)).toEqual(expected)),
      { seed: 10, numRuns: 50 },
    );
  });

  test("in any order, lines cover areas and the latest point covers lines", () => {
    const backToFront = ["days-off", "grid", "fill", "ideal", "scope", "remaining", "latest"];
    fc.assert(
      fc.property(shuffled, (order) => {
        const parts = drawMarks(order.map((call) => call())).all.map(({ attributes }) => attributes["data-part"]);
        expect(parts.filter((part) => backToFront.includes(part as string))).toEqual(backToFront);
      }),
      { seed: 10, numRuns: 20 },
    );
  });

  test("of two labels that want one place, the priority picks the winner, and the order never does", () => {
    const asking = (text: string, priority) => ({
      labels: [{ text, priority, positions: [[99, 50, "start"]], paint: {} }],
    });
    const winners = (marks) => [marks, marks.toReversed()].flatMap((order) => drawMarks(order).texts("labels"));
    expect(winners([asking("A", "detail"), asking("B", "latest")])).toEqual(["B", "B"]);
    expect(winners([asking("A", "name"), asking("B", "name")])).toEqual(["A", "A"]);
  });

  test("one that is switched off leaves only its legend entry", () => {
    const chart = drawMarks([scopeLine(scope, frame)], ["scope"]);
    expect(chart.series.map(({ key }) => key)).toEqual(["scope"]);
    expect([chart.childrenOf("marks"), chart.texts("labels"), chart.valuesOn(timeline.first)]).toEqual([[], [], []]);
  });
});

describe("band axis", () => {
  const sprints = (count: number, prefix = "Sprint") => Array.from({ length: count }, (_, n) => `${prefix} ${n + 1}`);
  function drawBands(names: string[], width: number) {
    const canvas = canvasOf({ width });
    const frame = createFrame(canvas, [10]);
    const rows = names.map((key) => ({ key, amounts: new Map([["remaining", 10]]) }));
    const scales = { ...frame, bandOf: bandScale(names.length, frame) };
    const marks = [bandAxis(names, frame), bars(rows, scales, { series: [REMAINING], layout: "grouped" })];
    return inspect(compose(marks, canvas, frame));
  }

  test("bands are equal, and fill the axis", () => {
    expect([0, 1, 2].map(bandScale(3, { left: 30, right: 330 }))).toEqual(
      [80, 180, 280].map((centre) => ({ centre, width: 100 })),
    );
  });

  test("each name is centred under its bar, even where two names are the same", () => {
    const { childrenOf, texts } = drawBands(["Sprint 1", "Sprint 2", "Sprint 2"], 800);
    expect(texts("band-ticks")).toEqual(["Sprint 1", "Sprint 2", "Sprint 2"]);
    expect(childrenOf("band-ticks").map(({ attributes }) => attributes.x)).toEqual(
      childrenOf("columns").map(({ attributes: { x, width } }) => expect.closeTo(+x + +width / 2, 0)),
    );
  });

  test("on a phone it keeps what tells names apart, and if it must skip some, the last", () => {
    const ticks = (names: string[]) => drawBands(names, 360).texts("band-ticks");
    expect(ticks(sprints(3, "Storefront team sprint"))).toEqual(["1", "2", "3"]);
    expect(ticks([1, 2, 3].map((n) => `storefront-team-sprint-${n}`)).at(-1)).toMatch(/^….*sprint-3$/);
    expect(ticks([7, 8, 9].map((n) => `Sprint ${n}: checkout, due March ${n + 9}`))[0]).toMatch(/^7: check.*…$/);
    const foods = ["Avocado", "Bacon", "Cashew", "Daikon", "Edamame", "Fig"];
    expect(ticks(foods.map((food) => `Iteration ${food}`))).toEqual(["Bacon", "Daikon", "Fig"]);
  });

  test("whatever the names and the width, no label overlaps another or leaves the chart", () => {
    fc.assert(
      fc.property(fc.array(fc.string({ maxLength: 40 })), fc.integer({ min: 200, max: 2400 }), (names, width) => {
        const ticks = drawBands(names, width).childrenOf("band-ticks");
        const ends = ticks.flatMap(({ attributes, children }) =>
          [-0.5, 0.5].map((side) => +attributes.x + side * textWidth(children as string)),
        );
        expect([0, ...ends, width]).toEqual([0, ...ends, width].sort((a, b) => a - b));
      }),
      { seed: 10 },
    );
  });
});
