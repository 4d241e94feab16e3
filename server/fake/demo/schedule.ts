import { isoWeekday } from "../../../shared/calendar/day.js";

/** Something that a made-up team does, and when. */
export interface Task {
  /** In working days from today. */
  readonly day: number;
  readonly hour: number;
  readonly run: () => void;
}

/** The same work `count` times, spread evenly over `hours` hours. */
export function repeated(count: number, day: number, from: number, hours: number, run: () => void): Task[] {
  return Array.from({ length: count }, (_, turn) => ({ day, hour: from + (hours * (turn + 0.5)) / count, run }));
}

/** The day number `offset` weekdays from today. */
export function workingDay(today: number, offset: number): number {
  let day = today;
  for (let left = Math.abs(offset); left > 0; ) {
    day += Math.sign(offset);
    if (isoWeekday(day) <= 5) left--;
  }
  return day;
}
