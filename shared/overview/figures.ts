import { dayNumber } from "../calendar/day.js";
import { progressExtent } from "../chart/plots/progress.js";
import { shownHistory } from "../chart/shown-history.js";
import type { Report } from "../report/types.js";
import { percentDone, shownStatus, statusLabel } from "../report/wording.js";
import type { Figures, Sparkline } from "./types.js";

const MAX_VALUES = 32;

export function figuresOf(report: Report): Figures {
  const { status, totals, review, progress, unit, verdict, today, history } = report;
  return {
    status,
    totals,
    review,
    progress,
    unit,
    verdict,
    today,
    shownStatus: shownStatus(report),
    label: statusLabel(report),
    percent: percentDone(report),
    sparkline: sparklineOf(report),
    ...(!history.complete && { estimate: true }),
  };
}

/** The last day on which work was finished, added or reopened, as a day number; -Infinity if there is none. */
export function lastActiveDay({ closes, changes, issues }: Report): number {
  const additions = changes.filter(({ kind }) => kind === "added" || kind === "reopened");
  const days = [closes.at(-1)?.date, additions.at(-1)?.date, ...issues.map(({ joined }) => joined)];
  return days.reduce((last, day) => (day ? Math.max(last, dayNumber(day)) : last), -Infinity);
}

function sparklineOf(counted: Report): Sparkline {
  const report = shownHistory(counted);
  if (report.days.length === 0) return { values: [], ideal: [], end: 0, idealEnd: 0 };
  const [first, last] = progressExtent(report, false);
  const values = report.days.map((row) => row.remaining + row.carriedOver);
  const ideal = report.ideal.slice(0, last - first + 1).map((row) => row.remaining);
  const endOf = ({ length }: readonly number[]): number => round(Math.max(length - 1, 0) / Math.max(last - first, 1));
  return { values: sample(values), ideal: sample(ideal), end: endOf(values), idealEnd: endOf(ideal) };
}

const round = (value: number): number => Math.round(value * 100) / 100;

/** Evenly spaced values, among them the first and the last. */
function sample(values: readonly number[]): number[] {
  const length = Math.min(values.length, MAX_VALUES);
  const step = (values.length - 1) / Math.max(length - 1, 1);
  return Array.from({ length }, (_, index) => round(values[Math.round(index * step)] as number));
}
