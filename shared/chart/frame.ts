import { dayNumber } from "../calendar/day.js";
import { workCalendar } from "../calendar/work-calendar.js";
import type { Report } from "../report/types.js";
import { formatNumber } from "../report/wording.js";
import { clamp, indexFrom, largest, roundStep } from "./numbers.js";
import type { Canvas } from "./scene.js";
import { textWidth } from "./text.js";

/** First and last day number. */
export type Span = readonly [number, number];

/** The days on an axis. */
export interface Timeline {
  /** All that can be shown, whatever the zoom. */
  readonly span: Span;
  /** What is shown: the zoomed part, without days off if they are hidden. */
  readonly days: readonly number[];
  readonly first: number;
  readonly last: number;
  isWorking(day: number): boolean;
}

/** The plotting area and its two scales. */
export interface Frame extends Timeline {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  /** Pixels a day. */
  readonly step: number;
  /** Days are columns with a width, rather than points. */
  readonly columns: boolean;
  readonly valueTicks: readonly number[];
  /** A hidden day falls on the next one shown. Days beyond the axis fall outside the frame. */
  x(day: number): number;
  y(value: number): number;
  dayAt(x: number): number;
}

/** Reads rows, which are one a day with no gap, by day number. */
export function byDay<Row extends { date: string }>(rows: readonly Row[]): (day: number) => Row | undefined {
  const first = dayNumber(rows[0]?.date ?? "");
  return (day) => rows[day - first];
}

/** The days that have happened; just the start when none has. */
export function pastSpan({ days, milestone }: Report): Span {
  const first = dayNumber(days[0]?.date ?? milestone.start);
  return [first, first + Math.max(0, days.length - 1)];
}

export function timeline(report: Report, { zoom, hideOffDays }: Canvas, span: Span): Timeline {
  const { isWorking } = workCalendar(report);
  const from = Math.max(span[0], dayNumber(zoom?.[0] ?? ""));
  const to = Math.min(span[1], dayNumber(zoom?.[1] ?? ""));
  const [first, last] = from < to ? [from, to] : span;
  // Hiding these would hide the latest figures or the goal.
  const kept = [first, last, pastSpan(report)[1], dayNumber(report.milestone.due ?? "")];
  const days: number[] = [];
  for (let day = first; day <= last; day++) if (!hideOffDays || isWorking(day) || kept.includes(day)) days.push(day);
  return { span, days, first, last, isWorking };
}

export function createFrame(line: Timeline, { width, height }: Canvas, values: number[], columns = false): Frame {
  const { days, first, last } = line;
  const top = 24;
  const bottom = Math.max(top + 1, height - 26);
  const highest = largest(values) || 1;
  const valueStep = Math.max(
    roundStep(highest, clamp((bottom - top) / 56, bottom - top < 60 ? 1 : 2.5, 7)),
    highest < 2 && !values.every(Number.isInteger) ? 0.01 : 1,
  );
  // The headroom is for labels above the highest line.
  const ceiling = highest * (1 + Math.min(0.3, 22 / (bottom - top)));
  const valueTicks = Array.from({ length: Math.floor(ceiling / valueStep) + 1 }, (_, index) => index * valueStep);
  const left = Math.ceil(Math.max(22, ...valueTicks.map((tick) => textWidth(formatNumber(tick)) + 10)));
  const right = Math.max(left + 1, width - 22);
  const inset = columns || days.length < 2 ? 0.5 : 0;
  const step = (right - left) / (days.length - 1 + 2 * inset);

  function indexOf(day: number): number {
    if (day < first) return day - first;
    return day > last ? days.length - 1 + ((day - last) * days.length) / (last - first + 1) : indexFrom(days, day);
  }

  return {
    ...line,
    left,
    right,
    top,
    bottom,
    step,
    columns,
    valueTicks,
    x: (day) => left + (indexOf(day) + inset) * step,
    y: (value) => bottom - (value / ceiling) * (bottom - top),
    dayAt: (x) => days[clamp(Math.round((x - left) / step - inset), 0, days.length - 1)] ?? first,
  };
}
