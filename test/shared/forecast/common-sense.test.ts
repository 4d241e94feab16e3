import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { addDays } from "../../../shared/calendar/day.js";
import { buildReport } from "../../../shared/report/report.js";
import { combineSnapshots } from "../../../shared/snapshot/combine.js";
import { DUE, lastSprint } from "./sprint-team.js";
import { START } from "./teams.js";

const sprint = (least: number, most: number) =>
  fc
    .record({
      sizes: fc.array(fc.constantFrom(1, 2, 3, 5, 8), { minLength: least, maxLength: most, size: "max" }),
      share: fc.constantFrom(0, 0.3, 0.6, 0.8, 1, 1),
    })
    .map(({ sizes, share }) => ({ sizes, closes: Math.round(share * sizes.length) }));
const anyTeam = fc
  .tuple(fc.array(sprint(1, 16), { maxLength: 6 }), sprint(2, 24))
  .map(([earlier, running]) => ({ sprints: [...earlier, running] }));
/** From the first morning to the morning of the due day. */
const anyMoment = fc
  .tuple(fc.nat(21), fc.constantFrom("10:00:00", "23:59:59"))
  .map(([halves, time]) => `${addDays(START, Math.ceil(halves / 2))}T${halves > 20 ? "10:00:00" : time}Z`);
/** Three to six sprints in which a team did 8 to 12 issues, and left up to 10 over. */
const settledSprints = fc.array(
  fc
    .tuple(fc.integer({ min: 8, max: 12 }), fc.nat(10))
    .map(([closes, leftOver]) => ({ sizes: Array(closes + leftOver).fill(null), closes })),
  { minLength: 3, maxLength: 6 },
);

const check = (...args) => fc.assert(fc.property(...args), { seed: 11, numRuns: 40 });
const datesOf = ({ forecast }) => [forecast.p50, forecast.p85, forecast.p95].map((date) => date ?? "9999");
const outlook = ({ status, verdict, forecast, byDue, cut }) => ({ status, verdict, forecast, byDue, cut });

function expectNoSooner(later, sooner) {
  const limits = datesOf(sooner);
  expect(datesOf(later).filter((date, index) => date < limits[index])).toEqual([]);
  expect(later.forecast.onTime).toBeLessThanOrEqual(sooner.forecast.onTime);
}

describe("for a team that does 8 to 12 issues a sprint, on planning morning", () => {
  const planning = (earlier, issues: number) =>
    buildReport(
      lastSprint({ sprints: [...earlier, { sizes: Array(issues).fill(null), closes: 0 }] }, `${START}T10:00:00Z`),
    );

  it("half its worst sprint is on track", () => {
    check(settledSprints, fc.integer({ min: 1, max: 4 }), (earlier, issues) => {
      expect(planning(earlier, issues).status).toBe("on-track");
    });
  });

  it("twice its best is late, and is not promised", () => {
    check(settledSprints, fc.integer({ min: 24, max: 120 }), (earlier, issues) => {
      const { status, byDue } = planning(earlier, issues);
      expect(status).toBe("late");
      expect(byDue.likely).toBeLessThanOrEqual(15);
    });
  });
});

describe("for any team, at any moment of a sprint", () => {
  it("the amount, the dates, the odds, the status and the cut agree", () => {
    check(anyTeam, anyMoment, (team, now) => {
      const report = buildReport(lastSprint(team, now));
      const { forecast, byDue, totals, status, cut, verdict } = report;
      fc.pre(forecast !== null);
      const amounts = [totals.done, byDue.low, byDue.likely, byDue.high];
      expect(amounts).toEqual(amounts.toSorted((a, b) => a - b));
      const [p50, p85] = datesOf(report);
      expect(
        new Set([status === "on-track", p85 <= DUE, forecast.onTime >= 0.85, byDue.low >= totals.scope, cut === 0])
          .size,
      ).toBe(1);
      expect(new Set([status === "late", p50 > DUE, forecast.onTime < 0.5, byDue.likely < totals.scope]).size).toBe(1);
      expect(verdict).toMatch(
        status === "late" ? `Likely ${byDue.likely} of ${totals.scope} points` : /^Likely (all|the) /,
      );
    });
  });

  it("more work never ships sooner", () => {
    check(anyTeam, anyMoment, fc.array(fc.constantFrom(1, 3, 8), { minLength: 1 }), ({ sprints }, now, more) => {
      const { sizes, closes } = sprints.at(-1);
      const [lighter, heavier] = [sizes, [...sizes, ...more]].map((each) =>
        buildReport(lastSprint({ sprints: sprints.with(-1, { sizes: each, closes }) }, now)),
      );
      fc.pre(lighter.forecast !== null);
      expectNoSooner(heavier, lighter);
    });
  });

  it("a part never ships later than the whole", () => {
    check(anyTeam, anyMoment, fc.nat(), (team, now, pick) => {
      const snapshot = lastSprint(team, now);
      const whole = buildReport(snapshot);
      fc.pre(whole.forecast !== null);
      const [label] = whole.upcoming[pick % whole.upcoming.length].labels;
      expectNoSooner(whole, buildReport(snapshot, { label }));
    });
  });

  it("several repos never ship sooner than one of them", () => {
    check(anyTeam, anyTeam, anyMoment, (app, api, now) => {
      const parts = [lastSprint(app, now), lastSprint({ ...api, name: "acme/api" }, now)];
      const [together, ...alone] = [combineSnapshots(parts), ...parts].map((each) => buildReport(each));
      fc.pre(together.forecast !== null);
      for (const part of alone.filter(({ forecast }) => forecast)) expectNoSooner(together, part);
    });
  });

  it("leaving out as much as `cut` puts it on track, and less does not", () => {
    check(anyTeam, anyMoment, (team, now) => {
      const snapshot = lastSprint(team, now);
      const { cut, upcoming } = buildReport(snapshot);
      fc.pre(cut > 0);
      const without = [];
      for (let taken = 0; taken < cut; taken += upcoming[without.length - 1].weight) {
        if (taken <= cut - 1) expect(buildReport(snapshot, { without }).status).not.toBe("on-track");
        without.push(upcoming[without.length].number);
      }
      expect(buildReport(snapshot, { without }).status).toBe(without.length < upcoming.length ? "on-track" : "done");
    });
  });

  it("closing earlier sprints late, or making them ahead, changes nothing", () => {
    const habits = fc.record({ closedLate: fc.nat(30), madeAhead: fc.constantFrom(undefined, "written", "cadence") });
    check(anyTeam, anyMoment, habits, (team, now, habit) => {
      fc.pre(team.sprints.length > 1);
      const [tidy, untidy] = [team, { ...team, ...habit }].map((each) => buildReport(lastSprint(each, now)));
      expect(outlook(untidy)).toEqual(outlook(tidy));
    });
  });

  it("nothing after asOf counts", () => {
    check(anyTeam, anyMoment, fc.nat(30), (team, asOf, closedLate) => {
      const [then, since] = [asOf, "2026-06-01T00:00:00Z"].map((now) => lastSprint({ ...team, closedLate }, now));
      const [seen, woundBack] = [buildReport(then), buildReport(since, { asOf })];
      expect([outlook(woundBack), woundBack.velocity]).toEqual([outlook(seen), seen.velocity]);
    });
  });
});
