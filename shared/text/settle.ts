import { type Day, dayFromNumber, isoWeekday } from "../calendar/day.js";
import type { Mention } from "./find-dates.js";
import { hasYear, type Order, type RangeReading, type Reading, readDate, readRange } from "./readings.js";

/** What helps to choose among a date's readings. Days are day numbers. */
export interface Clues {
  readonly created: number;
  readonly due: number | null;
  /** The orders of the milestone's other dates, where those can be read only one way. */
  readonly orders: ReadonlySet<Order>;
}

export type Settled = { readonly start: Day } | { readonly start: null; readonly ambiguousStart: string };

const LONGEST_SPRINT = 35;
const YEAR = 365;
/** A due date is often set a day or a weekend off the end that the text gives. */
const DUE_SLACK = 3;
/** A start with no year is looked for around this many days before the due date: ten months before to two after. */
const START_LEAD = 120;

/** Versions (2.3, 1.8.12, 2026.3.1) and plain numbers (10-12) have the shape of dates. */
const mayBeNumber = (date: string): boolean => /^(\d+[.-]\d+|\d+\.\d+\.\d\d?)$/.test(date);

/** Versions have no leading zeros, and seldom two digits in each of three parts. */
export const looksLikeNumber = (date: string): boolean =>
  mayBeNumber(date) && !/^(\d{2,4}\.\d\d\.\d\d|0\d\D.+|\d\d-0\d)$/.test(date);

export function cluesOf(mentions: readonly Mention[], created: number, due: number | null): Clues {
  const certain = mentions
    .flatMap(({ first, last }) => (last === null ? [first] : [first, last]))
    .filter((date) => !looksLikeNumber(date))
    .map((date) => readDate(date, due ?? created))
    .filter((readings) => readings.length === 1);
  return { created, due, orders: new Set(certain.flat().map(({ order }) => order)) };
}

/** Whether the mention is a range that can be read as ending on or about the due date. */
export function endsWhenDue(mention: Mention, clues: Clues): boolean {
  return rangeReadings(mention, clues).some((reading) => isDue(reading, clues));
}

/** The first day of a range. Null if the mention is none. */
export function startOfRange(mention: Mention, clues: Clues): Settled | null {
  return choose(mention, rangeReadings(mention, clues), clues);
}

/** The day of a date that the text calls the start. Null if there is no such day. */
export function statedStart(mention: Mention, clues: Clues): Settled | null {
  const near = clues.due === null ? clues.created : clues.due - START_LEAD;
  return startOfRange(mention, clues) ?? choose(mention, readDate(mention.first, near), clues);
}

/** A date on its own is as often the end as the start. It is the start only if it comes well before the due date. */
export function loneStart(mention: Mention, clues: Clues): Settled | null {
  const { due } = clues;
  const date = mention.first;
  if (due === null || looksLikeNumber(date)) return null;
  const readings = readDate(date, due);
  if (readings.some(({ day }) => day <= due + DUE_SLACK && weekdaysAfter(day, due) < DUE_SLACK)) return null;
  const reach = hasYear(date) && !mayBeNumber(date) ? YEAR : LONGEST_SPRINT;
  const starts = readings.filter(({ day }) => day < due && due - day <= reach);
  return choose(mention, starts, clues);
}

/** Counts the weekdays after `day` through `last`, for at most a week. */
function weekdaysAfter(day: number, last: number): number {
  return [1, 2, 3, 4, 5, 6, 7].filter((offset) => day + offset <= last && isoWeekday(day + offset) <= 5).length;
}

const isDue = ({ lastDay }: RangeReading, { due }: Clues): boolean =>
  due !== null && Math.abs(lastDay - due) <= DUE_SLACK;

function rangeReadings({ first, last }: Mention, clues: Clues): RangeReading[] {
  if (last === null) return [];
  const readings = readRange(first, last, clues.due ?? clues.created);
  const confirmed = readings.filter((reading) => isDue(reading, clues));
  // "2.3 - 13.3" is a range of dates only if the due date says so.
  return confirmed.length > 0 || [first, last].every(looksLikeNumber) ? confirmed : readings;
}

/** Each test in turn narrows the readings, unless it would leave none. */
function choose(
  { first }: Mention,
  readings: readonly (Reading & Partial<RangeReading>)[],
  { due, orders }: Clues,
): Settled | null {
  const tests: ((reading: Reading & Partial<RangeReading>) => boolean)[] = [
    ({ day }) => due === null || day <= due,
    ({ order }) => orders.has(order),
    ({ day, lastDay = due }) => lastDay !== null && day < lastDay && lastDay - day <= LONGEST_SPRINT,
  ];
  const left = tests.reduce((kept, test) => (kept.some(test) ? kept.filter(test) : kept), readings);
  const [day, ...others] = new Set(left.map(({ day }) => day));
  if (day === undefined) return null;
  return others.length > 0 ? { start: null, ambiguousStart: first } : { start: dayFromNumber(day) };
}
