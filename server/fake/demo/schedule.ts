import { DAY_MS, isoWeekday } from "../../../shared/calendar/day.js";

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

/** At a weekend, sprints stand as they did on Friday night, so that each keeps its ten working days. */
export const latestWorkingDay = (today: number): number => (isoWeekday(today) > 5 ? workingDay(today, -1) : today);

/** The tasks in order, each with its time in epoch milliseconds. Their days count from the day number `dayZero`. */
export function timed(tasks: readonly Task[], dayZero: number, now: number): (Task & { readonly at: number })[] {
  return tasks
    .toSorted((a, b) => a.day - b.day || a.hour - b.hour)
    .map((task) => {
      const date = workingDay(dayZero, task.day);
      // Today's work is squeezed into the hours that have passed, so that something has always closed today.
      const hourMs = (date === Math.floor(now / DAY_MS) ? now % DAY_MS : DAY_MS) / 24;
      return { ...task, at: date * DAY_MS + task.hour * hourMs };
    });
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
