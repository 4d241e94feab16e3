import { type Day, dayFromNumber, dayNumber } from "../../calendar/day.js";
import type { Report } from "../../report/types.js";
import { formatNearDay } from "../../report/wording.js";
import { pastRange } from "../days.js";
import type { Label, Position } from "../labels.js";
import type { Mark } from "../mark.js";
import { type ChartNode, group } from "../node.js";
import { clamp } from "../numbers.js";
import { color } from "../palette.js";
import type { Series, SeriesValue } from "../scene.js";
import { areaPath, dot, linePath, type Point, type Slice, stroke } from "../shapes.js";
import type { TimeFrame } from "../time-scale.js";

/** A ray with no date is aimed this many days ahead, which is far enough to look level. */
const NEVER_DAYS = 20_000;

export const FORECAST: Series = {
  key: "forecast",
  label: "Forecast",
  paint: { fill: color("forecast"), "fill-opacity": 0.25, ...stroke(color("forecast"), 0.75) },
  swatch: "M2 1L10 11H19z",
};

const PLAIN_TEXT = { fill: color("forecast") };
const BOLD_TEXT = { ...PLAIN_TEXT, "font-weight": 600 };

interface ForecastDate {
  /** The chance of being done by then. */
  readonly percent: number;
  readonly date: Day | null;
}

/** A straight line from today's value to the finish on one forecast date, in pixels. */
interface Ray extends ForecastDate {
  readonly start: Point;
  readonly end: Point;
}

type Rays = readonly [p50: Ray, p85: Ray, p95: Ray];

/** The 50, 85 and 95% dates, or none if there is nothing to forecast. A sprint has none: it ends on its due day. */
export function forecastDates({ forecast, status, days, milestone: { kind, due } }: Report): ForecastDate[] {
  if (!forecast || status === "done" || !days.length || (kind === "sprint" && due)) return [];
  return ([50, 85, 95] as const).map((percent) => ({ percent, date: forecast[`p${percent}`] }));
}

/** A fan of rays from the value `from` today to the value `to` on each forecast date, cut off at the frame's edges. */
export function forecastFan(report: Report, frame: TimeFrame, { from, to }: { from: number; to: number }): Mark {
  const dates = forecastDates(report);
  const today = pastRange(report)[1];
  if (!dates.length) return {};
  if (today >= frame.last) return { legend: [FORECAST] };

  const start: Point = [frame.x(today), frame.y(from)];
  const rays = dates.map(({ percent, date }): Ray => {
    const x = frame.x(date ? dayNumber(date) : today + NEVER_DAYS);
    return { percent, date, start, end: [Math.max(start[0] + 0.1, x), frame.y(to)] };
  }) as [Ray, Ray, Ray];
  const [p50, p85, p95] = rays;
  const left = Math.max(start[0], frame.left);
  const clip = (x: number): number => clamp(x, left, frame.right);
  const visiblePart = (ray: Ray): Point[] => [left, clip(ray.end[0])].map((x) => [x, yOn(ray, x)]);
  const endsInView = ({ end: [x] }: Ray): boolean => x >= left && x <= frame.right + 0.01;
  const cutOff = [p85, p95].find((ray) => ray.end[0] > left && !endsInView(ray));

  function wedge(near: Ray, far: Ray, opacity: number): ChartNode {
    const slices = [left, near.end[0], far.end[0]].map(clip).map((x): Slice => [x, yOn(far, x), yOn(near, x)]);
    return areaPath(`fan-${far.percent}`, slices, { fill: color("forecast"), "fill-opacity": opacity });
  }

  const fan = group("forecast", [
    wedge(p50, p85, 0.2),
    wedge(p85, p95, 0.08),
    linePath("fan-50", visiblePart(p50), stroke(color("forecast"), 2, "0.1 5")),
    linePath("fan-edge", visiblePart(p85), { ...stroke(color("forecast"), 1), opacity: 0.6 }),
    ...rays.filter(endsInView).map((ray) =>
      dot(ray.end, ray === p85 ? 3.5 : 2.5, {
        fill: color(ray === p85 ? "forecast" : "surface"),
        stroke: color("forecast"),
      }),
    ),
  ]);
  // Equal dates share the label of the 85% one.
  const labelled = [p85, p50, p95].filter((ray) => endsInView(ray) && (ray === p85 || ray.date !== p85.date));
  return {
    legend: [FORECAST],
    nodes: { areas: [fan] },
    avoidLines: rays.map(visiblePart),
    avoidDots: rays.filter(endsInView).map(({ end }) => [end, 4]),
    labels: [
      ...labelled.flatMap((ray) => dateLabel(ray, frame, report.today) ?? []),
      ...(cutOff ? [cutOffLabel(cutOff, rays, frame, report.today)] : []),
    ],
    valuesOn: (day) => (day > today ? [chanceBy(dayFromNumber(day), dates)] : []),
  };
}

function yOn({ start: [x0, y0], end: [x1, y1] }: Ray, x: number): number {
  return y0 + (y1 - y0) * Math.min(1, (x - x0) / (x1 - x0));
}

/** True in a burndown, false in a burnup. */
const falls = ({ start, end }: Ray): boolean => end[1] >= start[1];

function dateLabel(ray: Ray, { right, bottom }: TimeFrame, today: Day): Label | undefined {
  const { percent, date, start, end } = ray;
  if (!date) return undefined;
  const [x] = end;
  // The 50% ray is the fan's left edge, so its label goes left of it, far enough not to touch it.
  const clearance = Math.min(110, (20 * (x - start[0])) / Math.abs(end[1] - start[1] || 1));
  const positions = [-8, 17, -24, 33, -40].flatMap((offset): Position[] => {
    const y = Math.min(end[1] + offset, bottom - 6);
    const leftOfFan: Position[] = percent === 50 && falls(ray) ? [[x - clearance, y, "end"]] : [];
    const atEdge: Position[] = x > right - 70 ? [[right + 18, y, "end"]] : [];
    return [...leftOfFan, [x + 4, y, "start"], [x, y, "middle"], ...atEdge, [x - 10, y, "end"]];
  });
  const short: Label = {
    text: `${percent}%`,
    priority: "forecast",
    positions: positions.slice(0, 4),
    paint: PLAIN_TEXT,
    optional: true,
  };
  const full = { ...short, text: `${percent}%: ${formatNearDay(date, today)}`, positions, fallback: short };
  return percent === 85 ? { ...full, paint: BOLD_TEXT, optional: false } : full;
}

/** One label at the right edge, outside the fan, stands for all the dates that the axis does not reach. */
function cutOffLabel({ percent, date }: Ray, [p50, , p95]: Rays, { right, bottom }: TimeFrame, today: Day): Label {
  const when = date ? `${formatNearDay(date, today)} →` : "no date in sight";
  const y = yOn(p95, right) + 4;
  const outward = falls(p95) ? -1 : 1;
  return {
    text: p50.date ? `${percent}%: ${when}` : "No finish in sight",
    priority: "forecast",
    positions: [13, 29, 45, -13, -29].map((offset) => [right + 14, Math.min(y + outward * offset, bottom - 6), "end"]),
    paint: percent === 85 ? BOLD_TEXT : PLAIN_TEXT,
  };
}

function chanceBy(day: Day, dates: readonly ForecastDate[]): SeriesValue {
  const passed = dates.findLast(({ date }) => date && date <= day);
  const text = passed ? `${passed.percent}%${passed.date === day ? "" : " or more"}` : "under 50%";
  return { series: { ...FORECAST, label: "Done by then" }, text };
}
