import { type Day, dayNumber } from "../../calendar/day.js";
import type { Report } from "../../report/types.js";
import { formatNearDay } from "../../report/wording.js";
import { type Frame, pastSpan } from "../frame.js";
import { type ChartNode, group } from "../node.js";
import { clamp } from "../numbers.js";
import { color } from "../palette.js";
import type { Series } from "../scene.js";
import type { Labels, Spot } from "./labels.js";
import { areaLayer, dot, type Point, path, stroke, toLine } from "./shapes.js";

/** Where a date beyond the forecast's horizon is aimed: far enough to look level. */
const NEVER_DAYS = 20_000;

export const FORECAST: Series = {
  key: "forecast",
  label: "Forecast",
  paint: { fill: color("forecast"), "fill-opacity": 0.25, ...stroke(color("forecast"), 0.75) },
  sample: "M2 1L10 11H19z",
};

/** The forecast's dates with their odds, in percent. */
export function forecastDates({ forecast, status }: Report): [odds: number, date: Day | null][] {
  return forecast && status !== "done"
    ? [
        [50, forecast.p50],
        [85, forecast.p85],
        [95, forecast.p95],
      ]
    : [];
}

export interface Fan {
  readonly layer: ChartNode;
  /** Labels the dates. It is a step of its own so that more important labels can go first, and stay off the fan. */
  label(): void;
}

/** Rays from today's figure, at height `from`, to height `to` on each forecast date, cut off at the frame's edges. */
export function createFan(report: Report, frame: Frame, labels: Labels, from: number, to: number): Fan | undefined {
  const today = pastSpan(report)[1];
  if (today >= frame.last) return undefined;
  const { right, bottom } = frame;
  const origin = frame.x(today);
  const left = Math.max(origin, frame.left);
  const rays = forecastDates(report).map(([odds, date]) => {
    const end = Math.max(origin + 0.1, frame.x(date ? dayNumber(date) : today + NEVER_DAYS));
    const heightAt = (x: number): number => from + (to - from) * Math.min(1, (x - origin) / (end - origin));
    const pointAt = (x: number): Point => [x, heightAt(x)];
    return { odds, date, end, heightAt, shown: [left, clamp(end, left, right)].map(pointAt) };
  });
  type Ray = (typeof rays)[number];
  const [p50, p85, p95] = rays as [Ray, Ray, Ray];

  function wedge(near: Ray, far: Ray, opacity: number): ChartNode {
    const corners = [left, near.end, far.end].map((x) => clamp(x, left, right));
    return areaLayer(
      `fan-${far.odds}`,
      corners.map((x) => [x, far.heightAt(x), near.heightAt(x)]),
      { fill: color("forecast"), "fill-opacity": opacity },
    );
  }

  for (const ray of rays) labels.avoid(ray.shown);
  const landed = rays.filter(({ end }) => end >= left && end <= right + 0.01);
  for (const { end } of landed) labels.block([end, to], 4);

  const inward = Math.sign(to - from) || 1;
  const ink = { fill: color("forecast") };
  const strong = { ...ink, "font-weight": 600 };

  /** One label at the edge, outside the fan, stands for all the dates that the axis does not reach. */
  function labelBeyond({ odds, date }: Ray): void {
    const when = date ? `${formatNearDay(date, report.today)} →` : "no date in sight";
    const y = p95.heightAt(right) + 4;
    const spots = [13, 29, 45, -13, -29].map((lift): Spot => [right + 14, Math.min(y - inward * lift, bottom - 6), 1]);
    labels.place(p50.date ? `${odds}%: ${when}` : "No finish in sight", spots, odds === 85 ? strong : ink);
  }

  function labelLanded(ray: Ray): void {
    const { odds, date, end } = ray;
    // Equal dates share the label of the 85% one.
    if (!date || (ray !== p85 && date === p85.date)) return;
    // The median is the fan's inner edge, so its label goes on the inside, as far back as clears the ray.
    const clearance = Math.min(110, (20 * (end - origin)) / Math.abs(to - from || 1));
    const spots = [-8, 17, -24, 33, -40].flatMap((lift): Spot[] => {
      const y = Math.min(to + lift, bottom - 6);
      const inside: Spot[] = ray === p50 && inward > 0 ? [[end - clearance, y, 1]] : [];
      const atEdge: Spot[] = end > right - 70 ? [[right + 18, y, 1]] : [];
      return [...inside, [end + 4, y, 0], [end, y, 0.5], ...atEdge, [end - 10, y, 1]];
    });
    const placed = labels.place(
      `${odds}%: ${formatNearDay(date, report.today)}`,
      spots,
      ray === p85 ? strong : ink,
      ray !== p85,
    );
    if (!placed) labels.place(`${odds}%`, spots.slice(0, 4), ink, true);
  }

  function label(): void {
    for (const ray of [p85, p50, p95]) if (landed.includes(ray)) labelLanded(ray);
    const beyond = [p85, p95].find((ray) => ray.end > left && !landed.includes(ray));
    if (beyond) labelBeyond(beyond);
  }

  const layer = group("forecast", [
    wedge(p50, p85, 0.2),
    wedge(p85, p95, 0.08),
    path("fan-50", toLine(p50.shown), stroke(color("forecast"), 2, "0.1 5")),
    path("fan-edge", toLine(p85.shown), { ...stroke(color("forecast"), 1), opacity: 0.6 }),
    ...landed.map((ray) =>
      dot([ray.end, to], ray === p85 ? 3.5 : 2.5, {
        fill: color(ray === p85 ? "forecast" : "surface"),
        stroke: color("forecast"),
      }),
    ),
  ]);
  return { layer, label };
}
