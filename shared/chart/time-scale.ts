import { bisectLeft } from "d3-array";
import { type Day, dayNumber } from "../calendar/day.js";
import { workCalendar } from "../calendar/work-calendar.js";
import type { Report } from "../report/types.js";
import { type DayRange, pastRange } from "./days.js";
import type { Frame } from "./frame.js";
import { clamp } from "./numbers.js";

/** The domain of a time axis, in day numbers. */
export interface Timeline {
  /** All that can be shown, whatever the zoom. */
  readonly extent: DayRange;
  /** What is shown: the zoomed part, without days off if they are hidden. */
  readonly days: readonly number[];
  readonly first: number;
  readonly last: number;
  isWorking(day: number): boolean;
}

/** A frame with days along its x axis. */
export interface TimeFrame extends Frame, Timeline {
  /** Pixels per day. */
  readonly step: number;
  /** Each day is a band with a width, as under bars, rather than a point. */
  readonly banded: boolean;
  /** A hidden day falls on the next one shown. Days beyond the axis fall outside the frame. */
  x(day: number): number;
  dayAt(x: number): number;
}

/** One point of a line. */
export interface DayValue {
  readonly day: number;
  readonly value: number;
}

export function createTimeline(
  report: Report,
  { zoom, hideOffDays }: { zoom: readonly [Day, Day] | null; hideOffDays: boolean },
  extent: DayRange,
): Timeline {
  const { isWorking } = workCalendar(report);
  const from = Math.max(extent[0], dayNumber(zoom?.[0] ?? ""));
  const to = Math.min(extent[1], dayNumber(zoom?.[1] ?? ""));
  const [first, last] = from < to ? [from, to] : extent;
  // The two ends, the latest day and the due day stay on the axis even when they are days off.
  const kept = [first, last, pastRange(report)[1], dayNumber(report.milestone.due ?? "")];
  const days: number[] = [];
  for (let day = first; day <= last; day++) if (!hideOffDays || isWorking(day) || kept.includes(day)) days.push(day);
  return { extent, days, first, last, isWorking };
}

/** The shown days that have a row, each with its value. */
export function dayValues<Row>(
  { days }: Timeline,
  rowOn: (day: number) => Row | undefined,
  value: (row: Row) => number,
): DayValue[] {
  return days.filter((day) => rowOn(day)).map((day) => ({ day, value: value(rowOn(day) as Row) }));
}

export function withTimeScale(frame: Frame, timeline: Timeline, { banded = false } = {}): TimeFrame {
  const { days, first, last } = timeline;
  const { left, right } = frame;
  const inset = banded || days.length < 2 ? 0.5 : 0;
  const step = (right - left) / (days.length - 1 + 2 * inset);

  function indexOf(day: number): number {
    if (day < first || days[day - first] === day) return day - first;
    return day > last ? days.length - 1 + ((day - last) * days.length) / (last - first + 1) : bisectLeft(days, day);
  }

  return {
    ...frame,
    ...timeline,
    step,
    banded,
    x: (day) => left + (indexOf(day) + inset) * step,
    dayAt: (x) => days[clamp(Math.round((x - left) / step - inset), 0, days.length - 1)] ?? first,
  };
}
