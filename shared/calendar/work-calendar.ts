import { dayNumber, isoWeekday } from "./day.js";

/** Which days a team works. Days are day numbers. */
export interface WorkCalendar {
  isWorking(day: number): boolean;
  /** Working days from `first` through `last`, both included; 0 when `last` is earlier. */
  count(first: number, last: number): number;
  /** The earliest working day from `first` through `last`; `first` if there is none. */
  firstWorkingDay(first: number, last: number): number;
  /** The latest; `last` if there is none. */
  lastWorkingDay(first: number, last: number): number;
}

export interface DaysOff {
  /** ISO weekday numbers. */
  readonly offDays: readonly number[];
  /** `YYYY-MM-DD`, or two of them joined by `..`. */
  readonly holidays: readonly string[];
}

export function workCalendar({ offDays, holidays }: DaysOff): WorkCalendar {
  const ranges = holidays.map((text) => [dayNumber(text.slice(0, 10)), dayNumber(text.slice(-10))] as const);

  const isWorking = (day: number): boolean =>
    !offDays.includes(isoWeekday(day)) && !ranges.some(([first, last]) => first <= day && day <= last);

  function count(first: number, last: number): number {
    let total = 0;
    for (let day = first; day <= last; day++) if (isWorking(day)) total++;
    return total;
  }

  function firstWorkingDay(first: number, last: number): number {
    for (let day = first; day <= last; day++) if (isWorking(day)) return day;
    return first;
  }

  function lastWorkingDay(first: number, last: number): number {
    for (let day = last; day >= first; day--) if (isWorking(day)) return day;
    return last;
  }

  return { isWorking, count, firstWorkingDay, lastWorkingDay };
}
