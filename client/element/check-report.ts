import { isDay } from "../../shared/calendar/day.js";
import type { Report } from "../../shared/report/types.js";
import { DEFAULT_VIEW } from "../../shared/view/view.js";

/** Checks data from outside, and fills in the lists that a Report made by other means may leave out. */
export function checkReport(value: unknown): Report {
  const { days, milestone, today } = (value ?? {}) as Report;
  const isRow = (row: Report["days"][number]): boolean =>
    isDay(row?.date) && [row.scope, row.done, row.remaining].every(Number.isFinite);
  if (!Array.isArray(days) || !days.every(isRow) || !isDay(milestone?.start) || !isDay(today)) {
    throw new Error("This is not a Report. Give the object that report.json or buildReport gives.");
  }
  const { scope = 0, done = 0, remaining = 0 } = days.at(-1) ?? {};
  const defaults = {
    ...{ ideal: [], changes: [], closes: [], issues: [], upcoming: [], holidays: [], history: {}, verdict: "" },
    ...{ offDays: DEFAULT_VIEW.offDays, timeZone: DEFAULT_VIEW.timeZone, unit: "issues" },
    velocity: { sprints: [], usual: null },
    totals: { scope, done, remaining, open: 0, closed: 0 },
  };
  const rows = days.map((row) => ({ ...row, assigned: row.assigned ?? 0, dropped: row.dropped ?? 0 }));
  return { ...defaults, ...(value as Report), days: rows };
}
