import { tidy } from "./replay.js";
import type { Trace } from "./trace.js";
import type { BurndownDay } from "./types.js";

/** Splits each day's open work by status. `start` is the day number of the first row. */
export function addStatuses(days: BurndownDay[], traces: readonly Trace[], count: number, start: number): void {
  // Each row first holds its day's changes, and then the running sums.
  const rows = days.map((day) => (day.byStatus = Array<number>(count).fill(0)));
  const add = (day: number, status: number, amount: number): void => {
    const row = rows[Math.max(day - start, 0)];
    if (row?.[status] !== undefined) row[status] = tidy(row[status] + amount);
  };
  for (const { moments } of traces) {
    moments.forEach(({ day, state, status, weight }, index) => {
      if (state !== "open") return;
      add(day, status, weight);
      add(moments[index + 1]?.day ?? Infinity, status, -weight);
    });
  }
  rows.forEach((row, index) => {
    for (let status = 0; status < count; status++) add(start + index + 1, status, row[status] as number);
  });
}
