import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { addDays, dayNumber } from "../../../shared/calendar/day.js";
import { CHART_TYPES } from "../../../shared/chart/scene.js";
import { textWidth } from "../../../shared/chart/text.js";
import { buildReport } from "../../../shared/report/report.js";
import { combineSnapshots } from "../../../shared/snapshot/combine.js";
import { project } from "../../support/made-up.js";
import { draw, releaseReport, sprintReport, tooltip } from "./samples.js";

const day = dayNumber;
const gaps = (values: number[]) => values.slice(1).map((value, index) => value - values[index]);

test("activity shades days off under daily columns, but not under weekly ones", () => {
  const made = project();
  made.add(2);
  made.on(2).close(1);
  const keys = (today: number) => {
    made.on(today);
    return draw("activity", made.report(), { width: 600 }).series.map(({ key }) => key);
  };
  expect(keys(30)).toContain("days-off");
  expect(keys(200)).not.toContain("days-off");
});

describe("burndown", () => {
  test("a past day is marked with its date, and only the present as today, in any zone", () => {
    const made = project({ due: "2026-03-13" });
    made.add(2);
    made.on("2026-03-06T01:00:00Z");
    const labels = (view: object) => draw("burndown", made.report(view)).texts("labels");
    expect(labels({ asOf: "2026-03-05" })).toContain("5 Mar");
    expect(labels({ asOf: "2026-03-05" })).not.toContain("Today");
    expect(labels({ timeZone: "America/Los_Angeles" })).toContain("Today");
    expect(draw("burndown", { ...made.report(), fetchedAt: "" }).texts("labels")).toContain("Today");
  });

  test("two closes in the same second are one drop of 2", () => {
    const made = project();
    made.add(3);
    made.on(2).close(1);
    made.on(2).close(2);
    const { points, frame } = draw("burndown", { ...made.report(), forecast: null });
    expect(points("remaining").map(([, y]) => y)).toEqual([3, 1].map((value) => expect.closeTo(frame.y(value), 0)));
  });

  test("25 January to 10 February on a narrow screen has evenly spaced ticks that do not overlap", () => {
    const made = project({ created: "2026-01-25", due: "2026-02-10" });
    made.add(2);
    const ticks = draw("burndown", made.report(), { width: 320 }).childrenOf("time-ticks");
    const spacing = gaps(ticks.map((tick) => Number(tick.attributes.x)));
    expect(ticks.map((tick) => tick.children)).toEqual(["25 Jan", "1 Feb", "8 Feb"]);
    expect(Math.max(...spacing) - Math.min(...spacing)).toBeLessThan(0.2);
    expect(Math.min(...spacing)).toBeGreaterThan(textWidth("25 Jan"));
  });

  test("dashes and labels tell the lines apart without colour", () => {
    const { part, texts } = draw("burndown", releaseReport());
    const looks = ["remaining", "scope", "ideal", "fan-50", "stuck", "hot"].map((name) => {
      const { attributes } = part(name);
      return `${attributes["stroke-dasharray"]} ${attributes["stroke-width"]}`;
    });
    expect(new Set(looks).size).toBe(looks.length);
    expect(texts("labels")).toEqual(expect.arrayContaining(["16 left", "Scope 29", "Ideal", "Today", "Due 20 Mar"]));
  });

  test("two repos that each have an issue 1 in v1 draw a scope of 2, and two issues on the map", () => {
    const snapshots = ["acme/app", "acme/api"].map((name) => {
      const made = project({ name });
      made.add(1);
      return made.snapshot();
    });
    const report = buildReport(combineSnapshots(snapshots));
    expect(tooltip(draw("burndown", report), "2026-03-02").Scope).toBe("2");
    expect(draw("workmap", report).all.filter((node) => node.attributes["data-part"] === "issue")).toHaveLength(2);
  });

  test("days off are shaded where the ideal line is flat", () => {
    const { part, frame } = draw("burndown", sprintReport({ holidays: ["2026-03-09"] }));
    const [, from, to] = /^M([\d.]+) \d+H([\d.]+)/.exec(String(part("days-off").attributes.d));
    expect(+from).toBeCloseTo(frame.x(day("2026-03-06")), 0);
    expect(+to).toBeCloseTo(frame.x(day("2026-03-09")), 0);
  });

  test("hidden days off leave the axis, but not today's figures", () => {
    const { frame, part } = draw("burndown", sprintReport(), { hideOffDays: true });
    expect(frame.x(day("2026-03-09")) - frame.x(day("2026-03-06"))).toBeCloseTo(frame.step);
    expect(part("days-off")).toBeUndefined();

    const made = project();
    made.add(2);
    made.on("2026-03-07").close(1);
    expect(draw("burndown", made.report(), { hideOffDays: true }).texts("labels")).toContain("1 left");
  });

  test("on the first day, the ideal line is drawn to the due day", () => {
    const made = project({ due: "2026-03-06" });
    made.add(5);
    const { points, frame } = draw("burndown", made.report());
    expect(points("ideal").at(-1)).toEqual([frame.right, frame.bottom]);
  });

  test("the fan runs from today's figure to zero on each forecast date", () => {
    const { points, frame, texts } = draw("burndown", releaseReport());
    const at = (date: string, value: number) => [frame.x(day(date)), frame.y(value)].map((px) => expect.closeTo(px, 0));
    expect(points("fan-50")).toEqual([at("2026-03-13", 16), at("2026-03-19", 0)]);
    expect(points("fan-edge")).toEqual([at("2026-03-13", 16), at("2026-03-25", 0)]);
    expect(texts("labels")).toContain("85%: 25 Mar");
  });

  test.each([
    [{ p50: "2026-03-19", p85: "2029-01-05", p95: null }, "85%: 5 Jan 2029 →"],
    [{ p50: "2026-03-19", p85: "2026-03-25", p95: null }, "95%: no date in sight"],
    [{ p50: null, p85: null, p95: null }, "No finish in sight"],
  ])("a forecast of %o is cut off and says so", (dates, label) => {
    const { frame, texts } = draw("burndown", { ...releaseReport(), forecast: { ...dates, onTime: 0 } });
    expect(frame.last).toBeLessThan(day("2026-04-01"));
    expect(texts("labels")).toContain(label);
  });

  test("a due date years away is pointed to, and leaves the past its room", () => {
    const { frame, texts } = draw("burndown", releaseReport({ due: "2031-03-13" }));
    expect(frame.x(day("2026-03-13"))).toBeGreaterThan(frame.right / 3);
    expect(texts("labels")).toContain("Due 13 Mar 2031 →");
  });

  test("a stuck stretch carries on over a weekend", () => {
    const { points, frame } = draw("burndown", sprintReport());
    expect(points("stuck").map(([x]) => frame.dayAt(x) - day("2026-03-01") + 1)).toEqual([5, 6, 7, 8, 9, 10]);
  });

  test("scope changes are marked with their size", () => {
    expect(draw("burndown", sprintReport()).texts("labels")).toEqual(expect.arrayContaining(["+5", "−1"]));
  });

  test("a series that is switched off stays in the legend only", () => {
    const { part, series, frame } = draw("burndown", releaseReport(), { hidden: ["ideal", "forecast"] });
    expect([part("ideal"), part("forecast")]).toEqual([undefined, undefined]);
    expect(series.map(({ key }) => key)).toEqual(expect.arrayContaining(["ideal", "forecast"]));
    expect(frame.last).toBe(day("2026-03-20"));
  });

  test("a zoom that misses the chart shows all of it", () => {
    const { frame } = draw("burndown", sprintReport(), { zoom: ["2020-01-01", "2020-02-01"] });
    expect([frame.first, frame.last]).toEqual(frame.extent);
  });

  test("an empty milestone and a future start are explained", () => {
    expect(draw("burndown", project().report()).summary).toBe("No issues to count yet");
    expect(draw("flow", sprintReport({ start: "2026-03-18" })).summary).toBe("Starts on 18 Mar with 16 points planned");
  });
});

test("a burnup rises to the scope", () => {
  const chart = draw("burnup", releaseReport());
  expect(tooltip(chart, "2026-03-13")).toMatchObject({ Done: "13", Scope: "29" });
  expect(chart.points("ideal").at(-1)[1]).toBeCloseTo(chart.frame.y(29), 0);
  expect(chart.points("fan-50").at(-1)[1]).toBeCloseTo(chart.frame.y(29), 0);
});

test("flow stacks done, assigned, open and dropped work", () => {
  const chart = draw("flow", sprintReport());
  expect(tooltip(chart, "2026-03-13")).toEqual({ Done: "13", Assigned: "13", Open: "3", Dropped: "1" });
  expect(chart.time.valuesOn(day("2026-03-13")).map(({ y }) => y)).toEqual([30, 29, 26, 13].map(chart.frame.y));
});

describe("activity", () => {
  test("assignees share an issue's points", () => {
    expect(tooltip(draw("activity", sprintReport()), "2026-03-12")).toEqual({ ada: "2.5", cy: "2.5" });
  });

  test("bars stand on each other when stacked, and side by side when grouped", () => {
    const [stacked, grouped] = (["stacked", "grouped"] as const).map((bars) =>
      draw("activity", sprintReport(), { bars })
        .childrenOf("columns")
        .slice(0, 2)
        .map(({ attributes }) => attributes as Record<string, number>),
    );
    expect(stacked[1].x).toBe(stacked[0].x);
    expect(stacked[1].y + stacked[1].height).toBeCloseTo(stacked[0].y, 0);
    expect(grouped[1].x).toBeCloseTo(grouped[0].x + grouped[0].width, 0);
  });

  test("dozens of authors over years become seven and the others, by week, with nothing lost", () => {
    const made = project();
    made.on(700);
    const commits = Array.from({ length: 700 }, (_, n) => ({
      date: addDays("2026-03-02", n),
      author: `dev-${n % 40}`,
    }));
    const { series, caption, time, frame } = draw("activity", made.report(), { commits });
    const weeks = frame.days.filter((_, index) => index % 7 === 0).flatMap((first) => time.valuesOn(first));
    expect(series).toHaveLength(8);
    expect(series.at(-1).label).toBe("Others");
    expect(caption).toBe("Commits per week · UTC");
    expect(weeks.reduce((total, { text }) => total + Number(text), 0)).toBe(700);
  });
});

test("whatever the data and the size, every number is finite and no two labels overlap", () => {
  const offset = (most: number) => fc.oneof(fc.nat(20), fc.nat(most));
  const cases = fc.record({
    issues: fc.array(fc.record({ size: fc.constantFrom(0, 0.25, 1, 8, 4000), joins: offset(400), lasts: offset(400) })),
    length: offset(7400),
    due: fc.option(fc.oneof(fc.integer({ min: -5, max: 40 }), fc.nat(8000))),
    start: fc.option(fc.integer({ min: -9, max: 30 })),
    width: fc.integer({ min: 200, max: 2400 }),
    height: fc.integer({ min: 90, max: 900 }),
    hideOffDays: fc.boolean(),
    zoom: fc.option(fc.tuple(offset(400), offset(400))),
    hidden: fc.subarray(["remaining", "done", "scope", "ideal", "forecast", "open", "(none)", "unassigned"]),
  });
  const date = (days: number | null) => (days === null ? null : addDays("2026-03-02", days));

  fc.assert(
    fc.property(cases, ({ issues, length, due, start, zoom, ...canvas }) => {
      const made = project({ due: date(due) });
      for (let today = 0; today <= Math.min(length, 800); today++) {
        const repo = made.on(today + 1);
        for (const issue of issues) {
          if (issue.joins === today) Object.assign(issue, made.add([issue.size]));
          if (issue.joins + issue.lasts !== today) continue;
          if (issue.lasts % 3) repo.close(issue[0]);
          else repo.move(issue[0], null);
        }
      }
      made.on(length + 1);
      const report = made.report({ start: date(start) });
      for (const type of CHART_TYPES) {
        const chart = draw(type, report, { ...canvas, zoom: zoom && [date(zoom[0]), date(zoom[0] + zoom[1])] });
        const read = [chart.frame?.first, chart.frame?.last].map((end) => chart.time?.valuesOn(end));
        const values = chart.all.flatMap((node) => [...Object.values(node.attributes), node.children]);
        const said = [...values, chart.summary, chart.caption, ...read.flat().map((value) => value?.text)];
        expect(said.filter((value) => typeof value !== "object").join(" ")).not.toMatch(/NaN|Infinity|undefined|null/);

        const anchors = { labels: undefined, "time-ticks": "middle", "value-ticks": "end" };
        const boxes = Object.entries(anchors).flatMap(([name, anchor]) =>
          chart.childrenOf(name).map(({ attributes, children }) => {
            const width = textWidth(children as string);
            const left = +attributes.x - width * ({ middle: 0.5, end: 1 }[attributes["text-anchor"] ?? anchor] ?? 0);
            return { text: children, left, right: left + width, y: +attributes.y };
          }),
        );
        const clashes = boxes.filter(
          (a) =>
            a.left < -1 ||
            a.right > canvas.width + 1 ||
            boxes.some((b) => a !== b && a.left < b.right && b.left < a.right && Math.abs(a.y - b.y) < 11),
        );
        expect(clashes).toEqual([]);
      }
    }),
    { seed: 6, numRuns: 80 },
  );
});
