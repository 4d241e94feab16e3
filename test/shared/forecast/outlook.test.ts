import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { addDays, dayNumber } from "../../../shared/calendar/day.js";
import { workCalendar } from "../../../shared/calendar/work-calendar.js";
import { buildReport } from "../../../shared/report/report.js";
import { START, type Story, storySnapshot, weekdays } from "./teams.js";

const reportOf = (story: Story, settings = {}, now?: string) => buildReport(storySnapshot(story), settings, now);
const everyDay = (count: number, moves) => Array.from({ length: count }, () => moves);
const workingDaysTo = (report, date) => workCalendar(report).count(dayNumber(report.today) + 1, dayNumber(date));

/** Three a working day for a month, ending on Tuesday 31 March with 30 left. */
const STEADY = { backlog: 96, days: weekdays(30, { close: 3 }) };

describe("the forecast", () => {
  it.each([
    ["exactly 3", [3]],
    ["2 to 4", [2, 4, 3]],
    ["0 to 6", [5, 1, 3, 0, 6, 3, 2, 4]],
  ])("is narrow for a team that closes %s a day and has 30 left", (_, closes) => {
    const days = weekdays(30, (day) => ({ close: closes[day % closes.length] }));
    const report = reportOf({ backlog: days.reduce((total, { close = 0 }) => total + close, 30), days });
    expect(Math.abs(workingDaysTo(report, report.forecast.p50) - 10)).toBeLessThanOrEqual(2);
    expect(workingDaysTo(report, report.forecast.p85)).toBeLessThanOrEqual(15);
    expect(report).toMatchObject({ status: "unknown", forecast: { onTime: null }, cut: null, forecastNote: null });
  });

  it("is not pulled early by a steady team's youth", () => {
    const report = reportOf({ ...STEADY, backlog: 366 });
    expect(Math.abs(workingDaysTo(report, report.forecast.p50) - 100)).toBeLessThan(8);
  });

  it("is wider for the same pace in bursts, and later with creep", () => {
    const { forecast } = reportOf(STEADY);
    const bursty = reportOf({ backlog: 96, days: weekdays(30, (day) => ({ close: day % 7 === 1 ? 13 : 0 })) });
    const creeping = reportOf({ backlog: 74, days: weekdays(30, { close: 3, join: 1 }) });
    expect(bursty.forecast.p95 > forecast.p95).toBe(true);
    expect(creeping.totals.remaining).toBe(30);
    expect(Math.abs(workingDaysTo(creeping, creeping.forecast.p50) - 15)).toBeLessThanOrEqual(2);
  });

  it("sees no growth when one joins and one is removed each day", () => {
    expect(reportOf({ backlog: 96, days: weekdays(30, { close: 3, join: 1, remove: 1 }) }).forecast).toEqual(
      reportOf(STEADY).forecast,
    );
  });

  it("counts on scope that is shed daily, but not on one big cut", () => {
    const daily = reportOf({ backlog: 140, days: weekdays(30, { close: 3, remove: 2 }) });
    const once = reportOf({ backlog: 140, days: weekdays(30, (day) => ({ close: 3, remove: day === 28 ? 44 : 0 })) });
    expect(workingDaysTo(daily, daily.forecast.p50)).toBeLessThanOrEqual(7);
    expect(once.forecast.p50).toBe(reportOf(STEADY).forecast.p50);
  });

  it("takes a milestone that is filled in its first days as planned, and an idle wait as no part of the pace", () => {
    const days = [...weekdays(56, (day) => ({ join: day > 50 ? 32 : 0 })), ...STEADY.days];
    const report = reportOf({ backlog: 0, days });
    expect(report.totals.remaining).toBe(30);
    expect(workingDaysTo(report, report.forecast.p85)).toBeLessThanOrEqual(15);
  });

  it("moves by the holidays ahead", () => {
    const { p85 } = reportOf(STEADY).forecast;
    expect(reportOf(STEADY, { holidays: ["2026-04-06..2026-04-10"] }).forecast.p85).toBe(addDays(p85, 7));
  });

  it("is the same in points as in issues when sizes are alike", () => {
    expect(reportOf({ ...STEADY, size: () => 5 }).forecast).toEqual(reportOf(STEADY).forecast);
  });

  it("waits for unsized issues when no points remain", () => {
    const report = reportOf({ ...STEADY, size: (number) => (number <= 66 ? 2 : null) });
    expect(report).toMatchObject({ unit: "points", totals: { remaining: 0 }, status: "unknown" });
    expect(report.forecast).toEqual(reportOf(STEADY).forecast);
  });

  it("can be today while there is time left in it", () => {
    const story = { backlog: 64, days: [...weekdays(29, { close: 3 }), {}], due: "2026-03-31" };

    const atNoon = buildReport({ ...storySnapshot(story), fetchedAt: "2026-03-31T12:00:00Z" });
    expect(atNoon.forecast.p50).toBe("2026-03-31");
    expect(atNoon.status).not.toBe("late");
    expect(reportOf(story)).toMatchObject({ status: "late", forecast: { p50: "2026-04-01", onTime: 0 } });
  });

  it("leans on earlier milestones before anything has closed", () => {
    const early = { backlog: 20, days: everyDay(3, {}) };
    const [short, long] = [
      [14, 14, 14],
      [90, 90, 90],
    ].map((earlier) => reportOf({ ...early, earlier }));
    expect(short.forecastNote.code).toBe("leans_on_earlier");
    expect(Math.abs(dayNumber(short.forecast.p50) - dayNumber(START) - 14)).toBeLessThanOrEqual(3);
    expect(Math.abs(dayNumber(long.forecast.p50) - dayNumber(START) - 90)).toBeLessThanOrEqual(3);
  });
});

describe("refusals", () => {
  it.each([
    ["nothing has closed", { backlog: 9, days: everyDay(9, {}) }, /no earlier milestone/],
    ["two have closed", { backlog: 9, days: everyDay(2, { close: 1 }) }, /takes 3 issues closed/],
    [
      "it has outlasted every earlier milestone",
      { backlog: 9, days: everyDay(40, {}), earlier: [14] },
      /ran this long/,
    ],
  ])("say why when %s", (_, story, reason) => {
    const report = reportOf({ ...story, due: "2026-06-01" });
    expect(report).toMatchObject({ forecast: null, status: "unknown", cut: null });
    expect(report.forecastNote.message).toMatch(reason);
    expect(report.warnings).toContainEqual(report.forecastNote);
  });

  it.each([
    ["one joins and one closes each day", { backlog: 10, days: everyDay(61, { join: 1, close: 1 }) }],
    ["the same on weekdays, with one open", { backlog: 1, days: weekdays(61, { join: 1, close: 1 }) }],
    [
      "the same in a repo that has shipped",
      { backlog: 10, days: everyDay(61, { join: 1, close: 1 }), earlier: [90, 70] },
    ],
    [
      "the same, with today's close still to come",
      { backlog: 10, days: [...everyDay(60, { join: 1, close: 1 }), { join: 1 }], earlier: [90] },
    ],
    ["more joins than closes", { backlog: 10, days: weekdays(61, { join: 3, close: 2 }), earlier: [90] }],
    [
      "joins and closes take turns",
      { backlog: 10, days: weekdays(61, (day) => (day % 2 ? { join: 2 } : { close: 2 })) },
    ],
    ["the backlog is decades of work", { backlog: 900, days: weekdays(84, (day) => ({ close: +(day % 28 === 0) })) }],
  ])("say that it is not converging when %s", (_, story) => {
    const report = reportOf({ ...story, due: "2026-09-01" });
    expect(report).toMatchObject({
      forecast: { p50: null, p85: null, p95: null, onTime: 0 },
      status: "late",
      cut: null,
    });
    expect(report.verdict).toMatch(/^Not converging/);
    expect(report.warnings.map(({ code }) => code)).toContain("not_converging");
  });

  it("give dates with a caveat when a repo that has shipped treads water unevenly", () => {
    const days = weekdays(61, (day) => (day % 2 ? { join: 2 } : { close: 2 }));
    const { forecast, forecastNote } = reportOf({ backlog: 10, days, earlier: [90] });
    expect(forecastNote.code).toBe("treading_water");
    expect(forecast.p85 > "2026-06-01").toBe(true);
  });

  it("leave out only the dates that are beyond five years", () => {
    const report = reportOf({ backlog: 1200, days: weekdays(140, { close: 1 }) });
    expect(report.forecast).toMatchObject({ p50: expect.stringMatching(/^2030/), p85: null, p95: null });
    expect(report.forecastNote.code).toBe("beyond_horizon");
    expect(report.verdict).toMatch(/^Even odds by \d+ \w+ 2030/);
  });

  it("cover a milestone closed with open issues, and one that has not started", () => {
    expect(reportOf({ ...STEADY, closed: true })).toMatchObject({
      forecast: null,
      status: "unknown",
      finished: null,
      verdict: "Closed on 31 March with 30 issues still open",
    });
    expect(reportOf(STEADY, { start: "2026-05-04" })).toMatchObject({
      days: [],
      forecast: null,
      verdict: "Starts on 4 May",
    });
  });
});

describe("status", () => {
  const { p50, p85 } = reportOf(STEADY).forecast;

  it.each([
    ["on-track", p85],
    ["at-risk", addDays(p85, -1)],
    ["at-risk", p50],
    ["late", addDays(p50, -1)],
    ["late", "2026-03-20"],
  ])("is %s when due on %s", (status, due) => {
    expect(reportOf({ ...STEADY, due }).status).toBe(status);
  });

  it("is late without a forecast only once the due day has ended", () => {
    const story = { backlog: 5, days: everyDay(5, {}) };
    expect(reportOf({ ...story, due: "2026-03-06" }, { asOf: "2026-03-06T12:00:00Z" }).status).toBe("unknown");
    expect(reportOf({ ...story, due: "2026-03-05" })).toMatchObject({
      status: "late",
      verdict: expect.stringContaining("due on 5 March"),
    });
  });

  it("comes with a sentence, the pace so far and the pace needed", () => {
    expect(reportOf({ ...STEADY, due: "2026-04-13" })).toMatchObject({
      verdict: "Likely by 16 April (85%), 3 working days late",
      daysLate: 3,
      pace: { soFar: 3, needed: 3 },
    });
    expect(reportOf({ ...STEADY, due: "2026-04-20" })).toMatchObject({ daysLate: -4, workingDaysLate: -2 });
  });

  it.each([
    ["2026-03-06", "Done on 8 March, 2 days late", 2],
    ["2026-03-08", "Done on 8 March, on time", 0],
    ["2026-03-13", "Done on 8 March, 5 days early", -5],
  ])("gives the real finish day of a milestone due on %s", (due, verdict, daysLate) => {
    const report = reportOf({ backlog: 7, days: everyDay(20, { close: 1 }), due });
    expect(report).toMatchObject({ status: "done", finished: "2026-03-08", forecast: null, verdict, daysLate });
  });

  it("finishes with the last unsized issue, or when the last leftover is moved out", () => {
    const unsized = reportOf({
      backlog: 4,
      days: everyDay(9, { close: 1 }),
      size: (number) => (number < 4 ? 3 : null),
    });
    expect(unsized.finished).toBe("2026-03-05");
    expect(reportOf({ backlog: 3, days: [{ close: 1 }, {}, { remove: 2 }, {}] }).finished).toBe("2026-03-04");
  });

  it("says plainly that a milestone holds nothing", () => {
    expect(reportOf({ backlog: 0, days: [{}], due: "2026-03-06" })).toMatchObject({
      status: "done",
      finished: null,
      daysLate: null,
      verdict: expect.stringMatching(/No issues to count/),
    });
  });
});

describe("what to cut", () => {
  it("is the least that makes the due date 85% likely", () => {
    const due = "2026-04-08";
    const { cut } = reportOf({ ...STEADY, due });
    const onTimeAfter = (remove: number) =>
      reportOf({ ...STEADY, due, days: STEADY.days.with(29, { close: 3, remove }) }).forecast.onTime;
    expect(onTimeAfter(cut)).toBeGreaterThanOrEqual(0.85);
    expect(onTimeAfter(cut - 1)).toBeLessThan(0.85);
  });

  it("is in the unit, 0 when on track, and null once the day has passed", () => {
    const inIssues = reportOf({ ...STEADY, due: "2026-04-08" }).cut;
    expect(Math.ceil(reportOf({ ...STEADY, due: "2026-04-08", size: () => 5 }).cut / 5)).toBe(inIssues);
    expect(reportOf({ ...STEADY, due: "2026-06-01" }).cut).toBe(0);
    expect(reportOf({ ...STEADY, due: "2026-03-20" }).cut).toBeNull();
  });
});

describe("heat", () => {
  const heat = (closes: string, settings = {}) =>
    reportOf({ backlog: 200, days: [...closes].map((close) => ({ close: Number(close) })) }, settings)
      .days.map((day) => ({ stuck: "S", hot: "H", normal: "." })[day.heat])
      .join("");

  it("marks a stall, but never its days off", () => {
    expect(heat("222220022200000002200")).toBe("..........SS..SSS....");
    expect(heat("222220022200000002200", { holidays: ["2026-03-12..2026-03-16"] })).toBe(".".repeat(21));
  });

  it("marks a hot day and a hot stretch", () => {
    expect(heat("22222002292200222220025552")).toBe(".........H............HHH.");
    expect(heat("22222002242200222220023332")).toBe(".".repeat(26));
  });

  it("goes by the team's own pace", () => {
    expect(heat("1000000".repeat(6))).toBe(".".repeat(42));
    expect(heat("9999900".repeat(3))).toBe(".".repeat(21));
    expect(heat("0".repeat(21))).toBe(".".repeat(21));
  });

  it("does not call a finished milestone stuck", () => {
    const { days } = reportOf({ backlog: 20, days: weekdays(40, { close: 2 }) });
    expect(days.filter((day) => day.heat !== "normal")).toEqual([]);
  });
});

describe("for any history", () => {
  const few = fc.oneof(fc.constant(0), fc.nat(5));
  const stories = fc.record({
    backlog: fc.nat(120),
    days: fc.array(fc.record({ join: few, close: few, remove: fc.nat(1) }), {
      minLength: 1,
      maxLength: 70,
      size: "max",
    }),
    due: fc.integer({ min: -5, max: 200 }).map((day) => addDays(START, day)),
    earlier: fc.array(fc.nat(200), { maxLength: 4 }),
    size: fc
      .array(fc.constantFrom(null, 0, 0.5, 3, 8), { maxLength: 4 })
      .map((sizes) => (number) => sizes[number % sizes.length]),
  });
  const views = fc.record({
    offDays: fc.subarray([1, 2, 3, 4, 5, 6, 7], { maxLength: 6 }),
    holidays: fc.subarray(["2026-03-02..2026-03-13", "2026-04-20", "2026-05-01..2032-01-01"]),
    timeZone: fc.constantFrom("UTC", "America/Los_Angeles", "Asia/Tokyo"),
  });

  it("dates are in order, on working days, and agree with the odds and the cut", () => {
    const property = fc.property(stories, views, (story, view) => {
      const report = reportOf(story, view);
      const { forecast, today, cut, pace, status, verdict } = report;
      expect(verdict).not.toMatch(/null|NaN|undefined/);
      for (const figure of [cut, pace.soFar, pace.needed, forecast?.onTime])
        expect(Number.isFinite(figure ?? 0)).toBe(true);
      expect(report.days.some((day) => !day.working && day.heat === "stuck")).toBe(false);
      expect(status === "done" || forecast !== null || report.forecastNote !== null).toBe(true);
      if (!forecast) return;

      const dates = [forecast.p50, forecast.p85, forecast.p95];
      const inOrder = [today, ...dates.map((date) => date ?? "9999")];
      expect(inOrder).toEqual(inOrder.toSorted());
      for (const date of dates.filter(Boolean)) expect(workCalendar(report).isWorking(dayNumber(date))).toBe(true);
      expect(dates.map((date) => date !== null && date <= story.due)).toEqual(
        [0.5, 0.85, 0.95].map((odds) => forecast.onTime >= odds),
      );
      expect(cut === 0).toBe(status === "on-track");
      expect(cut ?? 0).toBeLessThanOrEqual(report.totals.remaining);
    });
    fc.assert(property, { seed: 3, numRuns: 400 });
  });
});
