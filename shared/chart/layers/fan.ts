import { type Day, dayNumber } from "../../calendar/day.js";
import { formatDay } from "../../export/words.js";
import type { Report } from "../../report/types.js";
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

/** Rays from today's figure, at height `from`, to height `to` on each forecast date, cut off at the frame's edges. */
export function fanLayer(report: Report, frame: Frame, labels: Labels, from: number, to: number): ChartNode | null {
  const today = pastSpan(report)[1];
  if (today >= frame.last) return null;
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

  for (const ray of [p50, p85]) labels.avoid(ray.shown);
  const landed = rays.filter(({ end }) => end >= left && end <= right + 0.01);
  for (const { end } of landed) labels.block([end, to], 4);
  for (const ray of [p85, p50, p95]) {
    const { odds, date, end } = ray;
    // Equal dates share the label of the 85% one.
    if (end < left || (ray !== p85 && date === p85.date)) continue;
    const beyond = !landed.includes(ray);
    const text = date
      ? `${odds}%: ${formatDay(date, report.today)}${beyond ? " →" : ""}`
      : `${odds}%: no date in sight`;
    const [x, y] = ray.shown[1] as Point;
    const spots = [-8, 17, -24, 33, -40].flatMap((lift): Spot[] => {
      const baseline = Math.min(y + lift, bottom - 6);
      const aside: Spot[] = [
        [x + 4, baseline, 0],
        [x - 10, baseline, 1],
        [x, baseline, 0.5],
      ];
      return beyond || x > right - 40 ? [[right + 18, baseline, 1], ...(beyond ? [] : aside)] : aside;
    });
    const paint = { fill: color("forecast"), "font-weight": ray === p85 ? 600 : undefined };
    labels.place(text, spots, paint, ray !== p85 && !beyond);
  }

  return group("forecast", [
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
}
