import { describe, expect, it } from "vitest";
import { buildReport } from "../../../shared/report/report.js";
import { project } from "../../support/made-up.js";

const ideal = (report) => report.ideal.map((row) => row.remaining);
const codes = (report) => report.warnings.map(({ code }) => code);

function sized(points: number, due: string) {
  const p = project({ due });
  p.add([points]);
  return p;
}

describe("the ideal line", () => {
  it("falls on working days and is flat at weekends", () => {
    expect(ideal(sized(10, "2026-03-13").report())).toEqual([9, 8, 7, 6, 5, 5, 5, 4, 3, 2, 1, 0]);
  });

  it("is flat on a holiday, which is no working day anywhere", () => {
    const p = sized(9, "2026-03-13");
    const settings = { holidays: ["2026-03-09"] };
    expect(ideal(p.report(settings))).toEqual([8, 7, 6, 5, 4, 4, 4, 4, 3, 2, 1, 0]);
    expect(p.report(settings).workingDaysLeft).toBe(9);
    p.on("2026-03-13");
    expect(p.report(settings).days.filter((day) => day.working)).toHaveLength(9);
    expect(p.report({ holidays: "2026-03-09..2026-03-11" }).days.filter((day) => day.working)).toHaveLength(7);
  });

  it("is straight with no days off; all seven off is an error", () => {
    const p = sized(7, "2026-03-08");
    expect(ideal(p.report({ offDays: [] }))).toEqual([6, 5, 4, 3, 2, 1, 0]);
    expect(() => p.report({ offDays: [1, 2, 3, 4, 5, 6, 7] })).toThrow(/offDays.*at least one working day/);
  });

  it("reaches the due day from the first day", () => {
    const report = sized(5, "2026-03-06").report();
    expect(report.workingDaysLeft).toBe(5);
    expect(ideal(report)).toEqual([4, 3, 2, 1, 0]);
  });

  it("ends at 0 though the span holds no working day", () => {
    expect(ideal(sized(4, "2026-03-08").report({ start: "2026-03-07" }))).toEqual([4, 0]);
  });

  it("starts from today's scope, or from the first day's work when planned", () => {
    const p = sized(5, "2026-03-06");
    p.on(2);
    p.add([5]);
    expect(ideal(p.report())[0]).toBe(8);
    expect(ideal(p.report({ ideal: "planned" }))[0]).toBe(4);
  });

  it("is empty without a due date", () => {
    expect(project().report()).toMatchObject({ ideal: [], workingDaysLeft: null, milestone: { due: null } });
  });
});

describe("time zones", () => {
  it.each(["00", "07", "08"])("keeps a due date stamped %s:00Z the same everywhere", (hour) => {
    const p = project();
    p.repo.editMilestone(1, { due_on: `2026-03-06T${hour}:00:00Z` });
    for (const timeZone of ["America/Los_Angeles", "Pacific/Kiritimati"]) {
      expect(p.report({ timeZone }).milestone.due).toBe("2026-03-06");
    }
  });

  it("puts a close on each zone's own day, from one Snapshot", () => {
    const p = project();
    p.add(1);
    p.on("2026-03-03T01:00:00Z").close(1);
    p.on(3);
    const snapshot = p.snapshot();
    expect(buildReport(snapshot, { timeZone: "America/Los_Angeles" }).closes[0]?.date).toBe("2026-03-02");
    expect(buildReport(snapshot).closes[0]?.date).toBe("2026-03-03");
  });

  it("is on time until the due day ends in the chart's zone", () => {
    const p = sized(1, "2026-03-06");
    p.on("2026-03-07T01:00:00Z").close(1);
    expect(p.report({ timeZone: "America/Phoenix" })).toMatchObject({ finished: "2026-03-06", daysLate: 0 });
    expect(p.report().finished).toBe("2026-03-07");
  });

  it("is not late at noon on the due day, and is the day after", () => {
    const p = sized(1, "2026-03-06");
    p.on("2026-03-06");
    expect(p.report()).toMatchObject({ status: "unknown", workingDaysLeft: 1 });
    p.on("2026-03-07T00:00:00Z");
    expect(p.report()).toMatchObject({ status: "late", workingDaysLeft: 0 });
  });

  it.each([
    ["2026-03-06", "2026-03-10"],
    ["2026-10-30", "2026-11-03"],
  ])("has five days from %s to %s in New York", (created, today) => {
    const p = project({ created });
    p.on(today);
    const dates = p.report({ timeZone: "America/New_York" }).days.map(({ date }) => date);
    expect([new Set(dates).size, dates.length, dates[0], dates[4]]).toEqual([5, 5, created, today]);
  });
});

describe("the start", () => {
  it.each(["start: 2026-03-04", "Goals\r\n> startdate 2026-03-04\r\nMore", "**Start date:** 2026-03-04"])(
    "comes from the description %j, unless a what-if date is given",
    (description) => {
      const p = project({ description });
      p.add(2);
      p.on(2).close(1);
      p.on(4);
      expect(p.report().days[0]).toMatchObject({ date: "2026-03-04", scope: 2, done: 1, velocity: 0, added: 1 });
      expect(p.report({ start: "2026-03-01" }).days.map((day) => day.scope)).toEqual([0, 2, 2, 2, 2]);
    },
  );

  it("is not guessed from a date that can be read two ways", () => {
    expect(project({ description: "start: 03/04/2026" }).report().warnings).toContainEqual({
      code: "bad_start",
      message: expect.stringContaining("03/04/2026 can be read as two dates"),
    });
    const p = project({ description: "start: 03/04/2026" });
    expect(p.snapshot().milestone).toMatchObject({ start: null, ambiguousStart: "03/04/2026" });
    expect(p.report().milestone.start).toBe("2026-03-02");
  });

  it.each(["2026-02-30", "13/14/2026"])("warns of a description's start of %s", (date) => {
    const report = project({ description: `start: ${date}` }).report();
    expect(report.milestone.start).toBe("2026-03-02");
    expect(report.warnings.find(({ code }) => code === "bad_start")?.message).toContain(date);
  });

  it("warns when it is after the due date, or in the future", () => {
    const p = sized(1, "2026-02-01");
    expect(p.report().ideal).toEqual([]);
    expect(codes(p.report())).toContain("due_before_start");
    const future = p.report({ start: "2026-04-01", due: "2026-04-02" });
    expect(codes(future)).toContain("start_in_future");
    expect([future.days, ideal(future)]).toEqual([[], [0.5, 0]]);
  });

  it("may be 25 years back, but not 50", () => {
    const p = project();
    expect(p.report({ start: "2001-03-02" }).days).toHaveLength(9132);
    expect(() => p.report({ start: "1976-03-02" })).toThrow(/start.*at most 30 years/);
    expect(() => p.report({ due: "2100-01-01" })).toThrow(/due.*at most 30 years/);
    expect(() => p.report({ asOf: "2100-01-01" })).toThrow(/asOf.*at most 30 years/);
  });

  it("sets aside a milestone's own due date in the year 9999", () => {
    const report = project({ due: "9999-12-31" }).report();
    expect(report.milestone.due).toBeNull();
    expect(codes(report)).toContain("date_out_of_range");
  });
});

describe("asOf", () => {
  const p = project();
  p.add(2);
  p.on("2026-03-03T23:30:00Z").close(1);
  p.on(5).close(2);

  it("means the end of a date, in the chart's zone", () => {
    expect(p.report({ asOf: "2026-03-03" })).toMatchObject({ today: "2026-03-03", totals: { remaining: 1 } });
    expect(p.report({ asOf: "2026-03-03", timeZone: "Europe/Berlin" }).totals.remaining).toBe(2);
  });

  it("includes its own instant and nothing after", () => {
    expect(p.report({ asOf: "2026-03-03T23:30:00Z" }).totals.remaining).toBe(1);
    expect(p.report({ asOf: "2026-03-03T23:29:59Z" }).totals.remaining).toBe(2);
  });

  it("may be a Date, and explains a time before there was anything", () => {
    expect(p.report({ asOf: new Date("2026-03-04") }).totals.remaining).toBe(1);
    expect(p.report({ asOf: "2001-01-01" }).warnings.find(({ code }) => code === "empty")?.message).toMatch(
      /at this date/,
    );
  });

  it("is not needed when the clock is a little behind GitHub's", () => {
    expect(buildReport(p.snapshot(), {}, p.now() - 90_000).totals.remaining).toBe(0);
    expect(buildReport(p.snapshot(), {}, "2026-03-04T00:00:00Z").totals.remaining).toBe(1);
  });
});
