import { dayFromNumber } from "../../calendar/day.js";
import { formatDay, formatMonth, formatNumber } from "../../report/wording.js";
import type { Frame } from "../frame.js";
import { type ChartNode, group, node } from "../node.js";
import { round } from "../numbers.js";
import { color } from "../palette.js";
import { path } from "./shapes.js";

/** The room, in pixels, that a tick's label needs. */
const DAY_ROOM = 58;
const MONTH_ROOM = 76;
const YEAR_ROOM = 48;
const DAYS_A_MONTH = 30.4;

/** Ticks that sit on days, at an even stride, far enough apart for their labels. */
function timeTicks({ days, first, last, step, left, right, x, isWorking }: Frame): [day: number, string][] {
  const skipsDays = days.length <= last - first;
  const week = skipsDays ? [0, 1, 2, 3, 4, 5, 6].filter((offset) => isWorking(last + offset)).length || 5 : 7;
  // Wide charts get more air between their labels.
  const air = Math.min(1.5, Math.max(1, (right - left) / 700));
  const stride = [1, 2, 3, week, 2 * week, 3 * week].find((count) => count * step >= DAY_ROOM * air);
  if (stride || last - first < 92) {
    const every = stride ?? Math.ceil(DAY_ROOM / step / week) * week;
    return days
      .filter((_, index) => index % every === 0)
      .map((day) => [day, formatDay(dayFromNumber(day), dayFromNumber(day))]);
  }

  const monthWidth = ((right - left) / (last - first)) * DAYS_A_MONTH;
  const months =
    [1, 2, 3, 4, 6, 12, 24, 60, 120, 240].find(
      (count) => count * monthWidth >= (count < 12 ? MONTH_ROOM : YEAR_ROOM) * air,
    ) ?? 1200;
  const ticks: [number, string][] = [];
  for (let month = Math.floor((Number(dayFromNumber(first).slice(0, 4)) * 12) / months) * months; ; month += months) {
    const day = Date.UTC(Math.floor(month / 12), month % 12) / 864e5;
    if (day > last) return ticks;
    const date = dayFromNumber(day);
    if (day >= first && x(day) > 30 && x(day) < right - 8) {
      ticks.push([day, months < 12 ? formatMonth(date) : date.slice(0, 4)]);
    }
  }
}

export function axesLayer(frame: Frame): ChartNode {
  const { left, right, bottom, x, y, valueTicks } = frame;
  const ticks = timeTicks(frame);
  const rule = (value: number): string => `M${left} ${round(y(value))}H${round(right)}`;
  const marks = ticks.map(([day]) => `M${round(x(day))} ${round(bottom)}v4`);
  return group(
    "axes",
    [
      path("grid", valueTicks.slice(1).map(rule).join(""), { stroke: color("grid") }),
      path("baseline", rule(0) + marks.join(""), { stroke: color("muted"), "stroke-opacity": 0.55 }),
      group(
        "value-ticks",
        valueTicks.map((value) => node("text", { x: left - 8, y: round(y(value) + 4) }, formatNumber(value))),
        { "text-anchor": "end" },
      ),
      group(
        "time-ticks",
        ticks.map(([day, label]) => node("text", { x: round(x(day)), y: bottom + 19 }, label)),
        { "text-anchor": "middle" },
      ),
    ],
    { fill: color("muted") },
  );
}
