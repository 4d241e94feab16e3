import { expect, test } from "vitest";
import { velocity } from "../../../shared/chart/plots/velocity.js";
import { canvasOf, inspect, releaseReport, seriesReport, sprintReport, unfinishedSprint } from "./samples.js";

const draw = (report, canvas = {}) => inspect(velocity(report, canvasOf(canvas)));
const bar = (chart, key: string) => chart.all.find(({ attributes }) => attributes["data-key"] === key)?.attributes;

test("committed stands beside done, and carry-over on top of done, hatched", () => {
  const chart = draw(seriesReport());
  const [committed, done, carried] = ["committed", "done", "carried-over"].map((key) => bar(chart, `104 ${key}`));
  const near = (value: number) => expect.closeTo(chart.frame.y(value), 0);
  expect([committed.y, done.y, carried.y, carried.y + carried.height]).toEqual([24, 22, 26, 22].map(near));
  expect(done.x).toBeGreaterThan(committed.x + committed.width);
  expect(carried.x).toBe(done.x);
  expect(carried.fill).toBe(`url(#${chart.all.find(({ tag }) => tag === "pattern").attributes.id})`);
});

test("the usual range is a band, and is named with its figures", () => {
  const { part, frame, series } = draw(seriesReport());
  const [, top, bottom] = /^M\S+ ([\d.]+)H[\d.]+V([\d.]+)/.exec(String(part("usual").attributes.d));
  expect([+top, +bottom]).toEqual([25, 19.6].map((value) => expect.closeTo(frame.y(value), 0)));
  expect(series.at(-1).label).toBe("Usually 20 to 25");
});

test("the sprint on show comes last, and says whether it has begun and ended", () => {
  const running = draw(seriesReport(2));
  expect(running.columns.map(({ number }) => number)).toEqual([101, 102, 1]);
  expect(running.summary).toBe(
    "Velocity up to v2.1. Earlier sprints, oldest first, did 22, 22. The team usually finishes 20 to 25. " +
      "This sprint, unfinished: 25 points committed, 13 done, 16 still open",
  );

  const planned = draw(sprintReport({ start: "2026-03-16" }));
  expect(planned.texts("labels")).toContain("This sprint, not begun");
  expect(planned.series.map(({ key }) => key)).toEqual(["committed"]);

  const made = unfinishedSprint();
  for (const issue of [2, 3]) made.on("2026-03-13").move(issue, 2);
  expect(draw(made.report()).summary).toContain("This sprint: 10 points committed, 2 done, 8 carried over");
});

test("a series that is switched off leaves the stack and the scale", () => {
  const chart = draw(seriesReport(), { hidden: ["done", "committed", "open", "usual"] });
  expect([bar(chart, "105 done"), chart.part("usual")]).toEqual([undefined, undefined]);
  expect(bar(chart, "105 carried-over").y).toBeCloseTo(chart.frame.y(5), 0);
  expect(chart.frame.valueTicks.at(-1)).toBe(5);
});

test("a phone shows the latest sprints that a finger can hit, and says so", () => {
  const { columns, caption } = draw(seriesReport(20), { width: 336 });
  expect(caption).toBe("Points per sprint, the last 12");
  expect(columns[0].title).toBe("Sprint 10");
  expect(columns[0].width).toBeGreaterThanOrEqual(24);
});

test("it says why it has nothing to compare", () => {
  const alone = seriesReport(0);
  expect(draw(alone, { width: 320 }).texts("labels")).toContain("No earlier sprints to compare with");
  expect(draw({ ...alone, history: { loading: true } }).texts("labels")).toContain("Reading earlier sprints…");
  const release = draw(releaseReport(), { width: 320 });
  expect(release.summary).toContain("counts as a release");
  expect(release.texts("message").join(" ")).toBe(release.summary);
});
