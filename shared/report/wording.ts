import { type Day, dayNumber, isoWeekday } from "../calendar/day.js";
import { hasCarriedOver } from "../count/people.js";
import type { Status } from "../forecast/types.js";
import { formatNumber, MONTHS } from "../words.js";
import type { Person, Report } from "./types.js";

export { formatAmount, formatNumber, formatRange } from "../words.js";
export { hasCarriedOver };

const WEEKDAYS = "Mon Tue Wed Thu Fri Sat Sun".split(" ");

/** The status for people. A Report's own `status` is `done` once nothing is open, however the work left. */
export type ShownStatus = Status | "carried-over" | "carry-over-unknown" | "empty";

const STATUS_WORDS: Readonly<Record<ShownStatus, string>> = {
  done: "done",
  "carried-over": "carried over",
  "carry-over-unknown": "carry-over unknown",
  empty: "empty",
  "on-track": "on track",
  "at-risk": "at risk",
  late: "late",
  unknown: "unknown",
};

export function shownStatus(report: Report): ShownStatus {
  const { status, totals } = report;
  if (report.carryOverUnknown) return "carry-over-unknown";
  // What is left may well be on track, but the plan is not.
  if (hasCarriedOver(report) && (status === "done" || status === "on-track")) return "carried-over";
  return totals.open + totals.closed === 0 && report.progress.percent === 0 ? "empty" : status;
}

/** A running sprint is not overdue yet, and must not look like one that is. */
export function statusWords(report: Report): string {
  const { kind, due } = report.milestone;
  const status = shownStatus(report);
  const isForecast = status === "late" && kind === "sprint" && String(due) >= report.today;
  return (isForecast ? "likely " : "") + STATUS_WORDS[status];
}

/** As `statusWords`, but an unknown status says why. */
export function statusLabel(report: Report): string {
  const { state, start, due } = report.milestone;
  if (shownStatus(report) !== "unknown") return statusWords(report);
  return state === "closed" ? "closed" : start > report.today ? "not started" : due ? "no forecast" : "no due date";
}

/** `+3` or `−2`. */
export function formatChange(value: number): string {
  return (value < 0 ? "−" : "+") + formatNumber(Math.abs(value));
}

/** `Mar 2026`. Days are formatted as text, never through a Date, so the viewer's zone cannot shift them. */
export function formatMonth(day: Day): string {
  return `${MONTHS[Number(day.slice(5, 7)) - 1]?.slice(0, 3)} ${day.slice(0, 4)}`;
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

/** A whole percentage that reads 100 only when no issue is unfinished. */
export function wholePercent(percent: number, unfinished: number): number {
  return Math.min(Math.round(percent), unfinished > 0 ? 99 : 100);
}

/** Null where the whole is not known. */
export function percentDone(report: Report): number | null {
  return report.carryOverUnknown
    ? null
    : wholePercent(report.progress.percent, report.totals.open + Number(hasCarriedOver(report)));
}

export function personPercent({ percent, open, carriedOver }: Person): number {
  return wholePercent(percent, open + carriedOver);
}

/** `formatFullDay` without the year. */
export const formatShortDay = (day: string): string => formatFullDay(day).slice(0, -5);
