import { dayNumber } from "../calendar/day.js";
import type { Report } from "../report/types.js";

/** The first and last day number. */
export type DayRange = readonly [first: number, last: number];

/** Looks rows up by day number. There must be one row a day, with no gap. */
export function byDay<Row extends { date: string }>(rows: readonly Row[]): (day: number) => Row | undefined {
  const first = dayNumber(rows[0]?.date ?? "");
  return (day) => rows[day - first];
}

/** The days that have happened; just the start day when none has. */
export function pastRange({ days, milestone }: Report): DayRange {
  const first = dayNumber(days[0]?.date ?? milestone.start);
  return [first, first + Math.max(0, days.length - 1)];
}
