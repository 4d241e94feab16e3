import { range } from "d3-array";
import { dayFromNumber } from "../../calendar/day.js";
import { formatDay, formatMonth } from "../../report/wording.js";
import type { Mark } from "../mark.js";
import { clamp } from "../numbers.js";
import type { TimeFrame } from "../time-scale.js";
import { bottomAxis, type Tick } from "./bottom-axis.js";

/** The pixels that a tick's label needs. */
const DAY_WIDTH = 58;
const MONTH_WIDTH = 76;
const YEAR_WIDTH = 48;
const DAYS_PER_MONTH = 30.4;
const MONTH_STRIDES = [1, 2, 3, 4, 6, 12, 24, 60, 120, 240];

/** An x axis of days, with ticks at an even stride of days, weeks, months or years. */
export function timeAxis(frame: TimeFrame): Mark {
  // Wide charts get more space between their labels.
  const spacing = clamp((frame.right - frame.left) / 700, 1, 1.5);
  return bottomAxis(dayTicks(frame, spacing) ?? monthTicks(frame, spacing), frame, "time-ticks");
}

/** Undefined when the axis is too long for them. */
function dayTicks({ days, first, last, step, x, isWorking }: TimeFrame, spacing: number): Tick[] | undefined {
  const skipsDays = days.length <= last - first;
  const week = skipsDays ? range(last, last + 7).filter(isWorking).length || 5 : 7;
  const fitting = [1, 2, 3, week, 2 * week, 3 * week].find((count) => count * step >= DAY_WIDTH * spacing);
  if (!fitting && last - first >= 92) return undefined;
  const stride = fitting ?? Math.ceil(DAY_WIDTH / step / week) * week;
  return days
    .filter((_, index) => index % stride === 0)
    .map((day) => [x(day), formatDay(dayFromNumber(day), dayFromNumber(day))]);
}

function monthTicks({ first, last, left, right, x }: TimeFrame, spacing: number): Tick[] {
  const monthWidth = ((right - left) / (last - first)) * DAYS_PER_MONTH;
  const stride =
    MONTH_STRIDES.find((count) => count * monthWidth >= (count < 12 ? MONTH_WIDTH : YEAR_WIDTH) * spacing) ?? 1200;
  const yearOf = (day: number): number => Number(dayFromNumber(day).slice(0, 4));
  // Months are counted from year 0, so that ticks fall on round months and years.
  return range(Math.floor((yearOf(first) * 12) / stride) * stride, (yearOf(last) + 1) * 12, stride)
    .map((month) => Date.UTC(Math.floor(month / 12), month % 12) / 864e5)
    .filter((day) => day >= first && day <= last && x(day) > 30 && x(day) < right - 8)
    .map((day) => [x(day), stride < 12 ? formatMonth(dayFromNumber(day)) : `${yearOf(day)}`]);
}
