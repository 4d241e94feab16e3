import { describe, expect, it } from "vitest";
import { demoRecordings } from "../../../server/fake/demo/index.js";
import { buildReport } from "../../../shared/report/report.js";
import { combineSnapshots } from "../../../shared/snapshot/combine.js";
import { project, snapshotOf } from "../../support/made-up.js";
import { hasRecordings } from "../../support/recordings.js";
import { recorded } from "./recorded.js";
import { DUE, did, inThrees, lastSprint, type Team } from "./sprint-team.js";

const MORNING = "2026-03-02T10:00:00Z";
const DID = [30, 44, 36, 41, 33, 39];
const EARLIER = DID.map((points) => did(points));

const reportOf = (team: Team, now: string, settings = {}) => buildReport(lastSprint(team, now), settings);
const holding = (points: number, closes = 0, earlier = EARLIER) => ({
  sprints: [...earlier, { sizes: inThrees(points), closes }],
});
const outlook = ({ status, verdict, forecast, byDue, cut }) => ({ status, verdict, forecast, byDue, cut });

describe("on planning morning, after six sprints of 30 to 44 points", () => {
  it("1 point is on track", () => {
    expect(reportOf(holding(1), MORNING)).toMatchObject({
      status: "on-track",
      byDue: { low: 1, likely: 1, high: 1 },
      cut: 0,
      forecastNote: null,
      verdict: "Likely the 1 point done by 13 March (99% chance)",
    });
  });

  it("45 points are about even", () => {
    const { forecast } = reportOf(holding(45), MORNING);
    expect(Math.abs(forecast.onTime - 0.5)).toBeLessThanOrEqual(0.2);
    expect(Math.abs(Date.parse(forecast.p50) - Date.parse(DUE)) / 86_400_000).toBeLessThanOrEqual(3);
  });

  it("410 points take months, and bring no tenfold output", () => {
    const { status, forecast, byDue, verdict } = reportOf(holding(410), MORNING);
    expect(status).toBe("late");
    // Eleven sprints of 37 points end in July.
    expect(forecast.p50).toMatch(/^2026-0[678]/);
    expect(byDue.likely).toBeGreaterThanOrEqual(30);
    expect(byDue.likely).toBeLessThanOrEqual(1.1 * 44);
    expect(verdict).toBe(`Likely ${byDue.likely} of 410 points done by 13 March (${byDue.low} to ${byDue.high})`);
  });

  it("a steady team is promised no more for taking on more", () => {
    for (const points of [42, 90]) {
      const { status, byDue } = reportOf(holding(points, 0, Array(3).fill(did(30, 12))), MORNING);
      expect(status).toBe("late");
      expect(Math.abs(byDue.likely - 30)).toBeLessThanOrEqual(3);
    }
  });

  it("a team that always leaves work over is on track with a light load, but never sure", () => {
    const earlier = DID.map((points) => did(points, 12));
    expect(reportOf(holding(6, 0, earlier), MORNING)).toMatchObject({ status: "on-track", forecast: { onTime: 0.88 } });
  });

  it("earlier sprints without sizes still give an answer", () => {
    const unsized = Array(3).fill({ sizes: Array(10).fill(null), closes: 10 });
    expect(reportOf(holding(9, 0, unsized), MORNING)).toMatchObject({ unit: "points", status: "on-track" });
    expect(reportOf(holding(90, 0, unsized), MORNING).status).toBe("late");
  });
});

describe("a sprint that has not begun", () => {
  const FRIDAY = "2026-02-27T18:00:00Z";
  const ahead = { madeAhead: "cadence", plannedAhead: 3 } as const;

  it("is judged as it will be when it starts", () => {
    const [light, full] = [12, 90].map((points) => reportOf({ ...holding(points), ...ahead }, FRIDAY));
    expect(light).toMatchObject({ days: [], status: "on-track", cut: 0 });
    expect(light.verdict).toMatch(/^Starts on 2 March\. Likely all 12 points done by 13 March/);
    expect(light.forecast.p50 >= "2026-03-02").toBe(true);
    const { status, forecast, byDue, cut } = reportOf({ ...holding(90), ...ahead }, "2026-03-02T00:00:00Z");
    expect(full).toMatchObject({ status: "late", forecast, byDue, cut });
    expect(status).toBe("late");
  });

  it("says what is planned, if there is no earlier sprint", () => {
    expect(reportOf({ ...holding(12, 0, []), madeAhead: "written", plannedAhead: 3 }, FRIDAY)).toMatchObject({
      status: "unknown",
      forecast: null,
      forecastNote: { code: "not_started" },
      verdict: "Starts on 2 March with 12 points planned",
    });
  });
});

describe("as a sprint runs", () => {
  it("the amount moves towards its own pace", () => {
    const stillToCome = (closes: number, open: number) => {
      // Half of those that close have done so by the end of the first week.
      const { byDue, totals } = reportOf(holding(3 * (closes / 2 + open), closes), "2026-03-06T23:59:59Z");
      expect(totals.remaining).toBe(3 * open);
      return byDue.likely - totals.done;
    };
    expect(stillToCome(24, 20)).toBeGreaterThan(stillToCome(2, 20));
  });

  it("a team that always finishes early is not late with one issue and two days left", () => {
    const p = project({ title: "Sprint 1", due: "2026-03-13" });
    for (const milestone of [1, 2, 3, 4]) {
      const first = 14 * milestone - 13;
      if (milestone > 1)
        p.on(first).addMilestone(`Sprint ${milestone}`, {
          due: ["03-27", "04-10", "04-24"].map((day) => `2026-${day}`)[milestone - 2],
        });
      const issues = Array.from({ length: 15 }, () => p.on(first).addIssue({ milestone }));
      issues
        .slice(milestone === 4 ? 1 : 0)
        .forEach((issue, index) => void p.on(first + Math.floor(index / 3)).close(issue));
    }
    p.on("2026-04-22T23:00:00Z");
    expect(p.report({}, 4)).toMatchObject({ totals: { remaining: 1 }, status: "on-track" });
  });

  it("one good day of a first sprint does not put it on track", () => {
    const p = project({ due: DUE });
    for (const issue of p.add(14).slice(0, 4)) p.on("2026-03-02T15:00:00Z").close(issue);
    p.on("2026-03-02T23:59:59Z");
    expect(p.report().status).toBe("at-risk");
  });

  it("once no time is left, the verdict says what was done, and each idle day puts the rest further off", () => {
    const team = { ...holding(45, 10), closedLate: 14 };
    expect(reportOf(team, "2026-03-13T23:59:59.999Z").verdict).toMatch(
      /^30 of 45 points done, 5 issues still open; it is due on 13 March\. What is open is likely done by \d+ March \(85%\)$/,
    );
    const [first, second] = ["2026-03-14", "2026-03-21"].map((day) => reportOf(team, `${day}T12:00:00Z`));
    expect(first).toMatchObject({ status: "late", byDue: null, verdict: expect.stringContaining("it was due") });
    expect(second.daysLate).toBeGreaterThan(first.daysLate + 7);
  });

  it("work that was finished after the milestone closed is not called on time", () => {
    const p = project({ due: "2026-03-06" });
    p.add(2);
    p.on(3).close(1);
    p.on(5).closeMilestone(1);
    p.on(9).close(2);
    expect(p.report().verdict).toBe("Closed with 1 issue unfinished; nothing is open now");
  });
});

describe("views of the same work", () => {
  it.each([{ closedLate: 9 }, { closedLate: 40 }, { madeAhead: "written" }, { madeAhead: "cadence" }])(
    "day 2 of a fourth sprint is forecast alike with %o",
    (habit) => {
      const [team, now] = [holding(36, 12, EARLIER.slice(0, 3)), "2026-03-03T17:00:00Z"];
      expect(outlook(reportOf({ ...team, ...habit }, now))).toEqual(outlook(reportOf(team, now)));
    },
  );

  it("one 2-point issue picked by label ships no later than the whole sprint", () => {
    const [team, now] = [holding(35, 11), "2026-03-09T17:00:00Z"];
    const [whole, part] = [{}, { label: "issue-11" }].map((settings) => reportOf(team, now, settings));
    expect(part.totals).toMatchObject({ scope: 2, remaining: 2 });
    expect(part.forecast.p85 <= whole.forecast.p85).toBe(true);
  });

  it("the demo's two v3.0 milestones together ship no sooner than either", () => {
    const parts = demoRecordings(Date.parse("2026-06-30T15:00:00Z")).flatMap((recording) =>
      recording.milestones
        .filter(({ title }) => /^v3\.0/.test(title))
        .map(({ number }) => snapshotOf(recording, number)),
    );
    expect(parts).toHaveLength(2);
    const together = buildReport(combineSnapshots(parts)).forecast;
    for (const { forecast } of parts.map((part) => buildReport(part)))
      for (const key of ["p50", "p85", "p95"]) expect(together[key] >= forecast[key]).toBe(true);
  });

  it("unit=points where nothing has a size counts issues, says so, and moves no date", () => {
    const team = { sprints: Array(4).fill({ sizes: Array(12).fill(null), closes: 10 }) };
    const [auto, points] = ["auto", "points"].map((unit) => reportOf(team, "2026-03-05T17:00:00Z", { unit }));
    expect(outlook(points)).toEqual(outlook(auto));
    expect(points.verdict).toContain("12 issues");
    expect(points.warnings.map(({ code }) => code)).toContain("no_sizes");
  });
});

describe.skipIf(!hasRecordings)("real sprints", () => {
  async function real(name: string, milestone: number, asOf: string) {
    const { snapshot, view } = await recorded(name);
    return buildReport(snapshot(milestone), { ...view, asOf });
  }

  it("Spring XD 26, after a sprint of 202 points, is weeks late at most", async () => {
    expect((await real("spring-projects-spring-xd", 26, "2014-04-23")).workingDaysLate).toBeLessThanOrEqual(20);
  });

  it("Compass 33 takes as long as the team's usual sprints say", async () => {
    const { totals, velocity, workingDaysLate } = await real("mongodb-js-compass", 33, "2019-01-19");
    // It has eleven working days, and three of them are left.
    const lateAt = (amount: number) => (11 * totals.remaining) / amount - 3;
    expect(workingDaysLate).toBeGreaterThan(lateAt(velocity.usual.high));
    expect(workingDaysLate).toBeLessThan(1.1 * lateAt(velocity.usual.low));
  });

  it("CKAN 42, with one issue left, is days late at most", async () => {
    expect((await real("ckan-ckan", 42, "2011-09-24")).workingDaysLate).toBeLessThanOrEqual(5);
  });

  it("CKAN 61 is not sure on its first day, and warns of the work that usually joins", async () => {
    const { forecast, forecastNote } = await real("ckan-ckan", 61, "2012-05-15");
    expect(forecast.onTime).toBeLessThanOrEqual(0.9);
    expect(forecastNote.code).toBe("work_usually_joins");
  });
});
