import { describe, expect, it } from "vitest";
import { demoRecordings } from "../../../server/fake/demo/index.js";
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

  it("is the same each time, says that it is made up, and points at no real host", () => {
    const [text, again] = [0, 1].map(() => JSON.stringify(demoRecordings(Date.parse(MOMENTS[1]))));
    expect(again).toBe(text);
    expect(text).toContain("made up");
    expect(new Set(text.match(/\w+:\/\/[^/"]+/g))).toEqual(new Set(["https://github.example"]));
  });
});
