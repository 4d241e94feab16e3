import { dayNumber, isDay } from "../calendar/day.js";
import { MONTHS } from "./plain-text.js";

/** Which of its numbers a date such as 02/03/26 puts first. Null where its spelling leaves no choice. */
export type Order = "day" | "month" | "year" | null;

/** One way to read a date. Days are day numbers. */
export interface Reading {
  readonly day: number;
  readonly order: Order;
}

/** One way to read a range. */
export interface RangeReading extends Reading {
  readonly lastDay: number;
}

type Parts = readonly [year: number | undefined, month: number | undefined, day: number | undefined, order: Order];

const HALF_YEAR = 183;
/** Without years, "Mar 13 - Mar 2" could pass for a range of nearly a year. */
const LONGEST_RANGE_WITHOUT_YEARS = 300;
/** A two-digit year further off than this is some other number. */
const SHORT_YEAR_REACH = 3 * 365;

function partsOf(date: string): Parts[] {
  const [a, b, c] = (date.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3").match(/\d+/g) ?? []).map(Number);
  const month = MONTHS.findIndex((name) => date.includes(name)) + 1;
  if (month > 0) return [[b, month, a, null]];
  if (/^\d{4}/.test(date)) return [[a, b, c, null]];
  const parts: Parts[] = [
    [c, b, a, "day"],
    [c, a, b, "month"],
  ];
  return /^\d\d\D\d\d\D\d\d$/.test(date) ? [...parts, [a, b, c, "year"]] : parts;
}

export const hasYear = (date: string): boolean => partsOf(date)[0]?.[0] !== undefined;

function dayOf(...parts: (number | undefined)[]): number[] {
  const day = parts.map((part, index) => String(part).padStart(index === 0 ? 4 : 2, "0")).join("-");
  return isDay(day) ? [dayNumber(day)] : [];
}

/** The days that a date can mean. One without a year is taken to lie within half a year of the day `near`. */
export function readDate(date: string, near: number): Reading[] {
  const nearYear = 1970 + Math.floor(near / 365.25);
  const within = (reach: number) => (day: number) => Math.abs(day - near) <= reach;
  return partsOf(date).flatMap(([year, month, day, order]) => {
    const days =
      year === undefined
        ? [-1, 0, 1].flatMap((offset) => dayOf(nearYear + offset, month, day)).filter(within(HALF_YEAR))
        : /\d{4}/.test(date)
          ? dayOf(year, month, day)
          : dayOf(2000 + year, month, day).filter(within(SHORT_YEAR_REACH));
    return days.slice(0, 1).map((day) => ({ day, order }));
  });
}

/** The spans that two dates can mean, when both are written in the same order. Either lends the other its year. */
export function readRange(first: string, last: string, near: number): RangeReading[] {
  const ranges = hasYear(first)
    ? readDate(first, near).flatMap((from) => readDate(last, from.day + HALF_YEAR).map((to) => ({ from, to })))
    : readDate(last, near).flatMap((to) => readDate(first, to.day - HALF_YEAR).map((from) => ({ from, to })));
  const longest = hasYear(first) && hasYear(last) ? Number.POSITIVE_INFINITY : LONGEST_RANGE_WITHOUT_YEARS;
  return ranges
    .filter(({ from, to }) => from.order === to.order || from.order === null || to.order === null)
    .filter(({ from, to }) => from.day < to.day && to.day - from.day <= longest)
    .map(({ from, to }) => ({ ...from, lastDay: to.day }));
}
