import { isDay } from "../../shared/calendar/day.js";
import type { Report } from "../../shared/report/types.js";
import { DEFAULT_VIEW } from "../../shared/view/view.js";

/**
 * Checks data from outside, and fills in what an older server's Report, or one made by other means, may leave out.
 * `velocity` stays missing, as no default for it would be true.
 */
export function checkReport(value: unknown): Report {
  const given = (value ?? {}) as Report;
  const { days, milestone, today } = given;
  const isRow = (row: Report["days"][number]): boolean =>
    isDay(row?.date) && [row.scope, row.done, row.remaining].every(Number.isFinite);
  if (!Array.isArray(days) || !days.every(isRow) || !isDay(milestone?.start) || !isDay(today)) {
    throw new Error("This is not a Report. Give the object that report.json or buildReport gives.");
  }
  const { scope = 0, done = 0, remaining = 0 } = given.totals ?? days.at(-1) ?? {};
  const defaults = {
    ...{ ideal: [], changes: [], closes: [], issues: [], upcoming: [], people: [], without: [], holidays: [] },
    ...{ offDays: DEFAULT_VIEW.offDays, timeZone: DEFAULT_VIEW.timeZone, unit: "issues", history: {}, verdict: "" },
    totals: { scope, done, remaining, open: 0, closed: 0 },
    progress: { scope, done, carriedOver: 0, percent: scope && (100 * done) / scope },
  };
  const rows = days.map((row) => ({
    ...row,
    assigned: row.assigned ?? 0,
    dropped: row.dropped ?? 0,
    carriedOver: row.carriedOver ?? 0,
  }));
  return { ...defaults, ...given, days: rows };
}
