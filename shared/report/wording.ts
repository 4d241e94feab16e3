import { type Day, dayNumber, isoWeekday } from "../calendar/day.js";
import type { Status } from "../forecast/types.js";
import type { Report } from "./types.js";

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const WEEKDAYS = "Mon Tue Wed Thu Fri Sat Sun".split(" ");

export const STATUS_WORDS: Readonly<Record<Status, string>> = {
  done: "done",
  "on-track": "on track",
  "at-risk": "at risk",
  late: "late",
  unknown: "unknown",
};

/** `1,234.5`: at most two decimals, the same in every locale. */
export function formatNumber(value: number): string {
  return String(Math.round(value * 100) / 100).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** `+3` or `−2`. */
export function formatChange(value: number): string {
  return (value < 0 ? "−" : "+") + formatNumber(Math.abs(value));
}

/** `1 point` or `2.5 points`, from a plural that ends in s. */
export function formatAmount(value: number, plural: string): string {
  return `${formatNumber(value)} ${value === 1 ? plural.slice(0, -1) : plural}`;
}

/** `Mar 2026`. Days are formatted as text, never through a Date, so the viewer's zone cannot shift them. */
export function formatMonth(day: Day): string {
  return `${MONTHS[Number(day.slice(5, 7)) - 1]} ${day.slice(0, 4)}`;
}

/** `4 Mar 2026`, or `4 Mar` in the same year as `today`. */
export function formatDay(day: Day, today?: Day): string {
  const text = `${Number(day.slice(8))} ${formatMonth(day)}`;
  return today?.startsWith(day.slice(0, 4)) ? text.slice(0, -5) : text;
}

/** As `formatDay`, but also with no year when it is within three months of `today`, across a New Year. */
export function formatNearDay(day: Day, today: Day): string {
  return formatDay(day, Math.abs(dayNumber(day) - dayNumber(today)) < 92 ? day : today);
}

/** `Wed 4 Mar 2026`. */
export function formatFullDay(day: Day): string {
  return `${WEEKDAYS[isoWeekday(dayNumber(day)) - 1]} ${formatDay(day)}`;
}

/** A whole percentage that reads 100 only when no issue is open. */
export function wholePercent(percent: number, open: number): number {
  return Math.min(Math.round(percent), open > 0 ? 99 : 100);
}

export function percentDone({ totals: { scope, done, open, closed } }: Pick<Report, "totals">): number {
  const share = scope > 0 ? done / scope : closed / (open + closed || 1);
  return wholePercent(share * 100, open);
}
