import { describe, expect, it } from "vitest";
import { demoRecordings } from "../../../server/fake/demo/index.js";
import { dayNumber, isoWeekday } from "../../../shared/calendar/day.js";
import { buildReport } from "../../../shared/report/report.js";
import { snapshotOf } from "../../support/made-up.js";

const MOMENTS = [2, 3, 4, 5, 6, 7, 8].flatMap((day) =>
  ["00:00:00", "23:59:59"].map((time) => `2026-03-0${day}T${time}Z`),
);

describe("the demo", () => {
  it.each(MOMENTS)("tells the same story at %s", (moment) => {
    const [shop, api, mobile] = demoRecordings(Date.parse(moment));
    const [current, next, shared, late, undated] = [
      [shop, 4],
      [shop, 5],
      [api, 3],
      [mobile, 2],
      [mobile, 3],
    ].map(([recording, milestone]) => buildReport(snapshotOf(recording, milestone)));
    expect(current).toMatchObject({ unit: "points", status: "on-track", history: { complete: true } });
    expect(current.days.filter(({ heat }) => heat === "stuck")).toHaveLength(5);
    expect(current.days.some(({ heat }) => heat === "hot")).toBe(true);
    expect(current.closedToday).toHaveLength(2);
    expect(new Set(current.changes.map(({ kind }) => kind)).size).toBe(5);
    expect(current.upcoming.some(({ parent }) => parent !== null)).toBe(true);
    expect(next.forecastNote.code).toBe("leans_on_earlier");
    expect(shared).toMatchObject({ status: "at-risk", milestone: { title: current.milestone.title } });
    expect(late).toMatchObject({ status: "late", workingDaysLeft: 0 });
    expect(undated).toMatchObject({ milestone: { due: null }, forecast: { p85: expect.any(String) } });
    for (const { events } of [shop, api, mobile]) expect(events.at(-1).created_at <= moment).toBe(true);
  });

  it.each(MOMENTS)("has a team with untidy sprints at %s", (moment) => {
    const warehouse = demoRecordings(Date.parse(moment)).at(-1);
    const { milestones, issues, events } = warehouse;
    const dues = milestones.map(({ due_on }) => dayNumber(due_on.slice(0, 10)));
    const daysAfterDue = (time, index) => dayNumber(time.slice(0, 10)) - dues[index];
    expect(milestones.map(({ state }) => state)).toEqual([...Array(9).fill("closed"), "open", "open"]);
    expect(new Set(dues.slice(1).map((due, index) => due - dues[index]))).toEqual(new Set([14]));
    expect(new Set(milestones.map(({ created_at }) => created_at)).size).toBe(3);
    expect(milestones.every(({ created_at }, index) => daysAfterDue(created_at, index) < -14)).toBe(true);
    expect(milestones.filter(({ closed_at }, index) => closed_at && daysAfterDue(closed_at, index) > 3)).toHaveLength(
      1,
    );
    expect(events.at(-1).created_at <= moment).toBe(true);

    const eventsOf = ({ number }, kind) => events.filter(({ issue, event }) => issue === number && event === kind);
    expect(Math.max(...issues.map((issue) => eventsOf(issue, "demilestoned").length))).toBe(3);
    const sizedAt = (issue) =>
      eventsOf(issue, "labeled").find(({ label }) => label.name.startsWith("size"))?.created_at;
    expect(issues.filter((issue) => sizedAt(issue) > issue.created_at).length).toBeGreaterThan(10);

    const snapshot = snapshotOf(warehouse, 10);
    expect(snapshot.milestone.start).toBeNull();
    expect(buildReport(snapshot).history.complete).toBe(true);
    const nextWeek = [1, 2, 3, 4, 5, 6, 7].map((ahead) => dayNumber(moment.slice(0, 10)) + ahead);
    expect(nextWeek.filter((day) => day <= dues[9] && isoWeekday(day) <= 5)).toHaveLength(4);

    const openIn = (sprint) => issues.filter(({ milestone, state }) => milestone === sprint && state === "open");
    const labelled = (label) => openIn(10).filter(({ labels }) => labels.some(({ name }) => name === label));
    expect([labelled("blocked").length, labelled("priority: low").length, openIn(11).length]).toEqual([2, 3, 5]);
    expect(openIn(10).filter(({ parent }) => parent)).toHaveLength(3);
    expect(new Set(openIn(10).map(({ assignees }) => assignees.length))).toEqual(new Set([0, 1]));
  });

  it("is the same each time, says that it is made up, and points at no real host", () => {
    const [text, again] = [0, 1].map(() => JSON.stringify(demoRecordings(Date.parse(MOMENTS[1]))));
    expect(again).toBe(text);
    expect(text).toContain("made up");
    expect(new Set(text.match(/\w+:\/\/[^/"]+/g))).toEqual(new Set(["https://github.example"]));
  });
});
