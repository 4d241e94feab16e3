import { expect, it } from "vitest";
import { buildReport } from "../../../shared/report/report.js";
import { combineSnapshots } from "../../../shared/snapshot/combine.js";
import { project } from "../../support/made-up.js";

it("does not take a later milestone's opening scope for creep in a combined view", () => {
  const [first, second] = [project(), project({ name: "acme/api", created: 8 })];
  first.add(45);
  second.add(45);
  for (let day = 1; day <= 40; day++) first.on(day).close(day);
  second.on(40);
  const report = buildReport(combineSnapshots([first.snapshot(), second.snapshot()]), { offDays: [] });
  expect(report).toMatchObject({ today: "2026-04-10", totals: { remaining: 50 }, forecastNote: null });
  // Fifty left at one a day.
  expect(Math.abs(Date.parse(report.forecast.p50) - Date.parse("2026-05-30")) / 86_400_000).toBeLessThanOrEqual(5);
});
