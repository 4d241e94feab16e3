/** A calendar date, `YYYY-MM-DD`. It belongs to no zone, and sorts as text. */
export type Day = string;

export const DAY_MS = 86_400_000;
export const DAY_SECONDS = 86_400;

/** Days since 1970-01-01: the form to do arithmetic in. */
export function dayNumber(day: Day): number {
  return Date.parse(day) / DAY_MS;
}

const DASHED = Array.from({ length: 32 }, (_, number) => `-${String(number).padStart(2, "0")}`);

export function dayFromNumber(number: number): Day {
  // Several times quicker than toISOString, and a Report writes thousands.
  const date = new Date(number * DAY_MS);
  return String(date.getUTCFullYear()).padStart(4, "0") + DASHED[date.getUTCMonth() + 1] + DASHED[date.getUTCDate()];
}

export function addDays(day: Day, count: number): Day {
  return dayFromNumber(dayNumber(day) + count);
}

/** True for a date that exists: `Date.parse` alone takes 30 February. */
export function isDay(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && Number.isFinite(dayNumber(text)) && addDays(text, 0) === text;
}

/** Monday is 1 and Sunday is 7. */
export function isoWeekday(number: number): number {
  return ((((number + 3) % 7) + 7) % 7) + 1;
}
