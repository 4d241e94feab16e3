import type { Frame } from "../frame.js";
import { type Attributes, type ChartNode, node } from "../node.js";
import { round } from "../numbers.js";
import type { Series } from "../scene.js";

export type Point = [x: number, y: number];

/** Fewer points than this are all kept, so that a line can glide from one shape to the next. */
const THIN_FROM = 200;

export function toLine(points: readonly Point[]): string {
  return points.map(([x, y], index) => `${index ? "L" : "M"}${round(x)} ${round(y)}`).join("");
}

/** The points of the days that have a value. */
export function trace(frame: Frame, valueOn: (day: number) => number | undefined): Point[] {
  return frame.days.flatMap((day): Point[] => {
    const value = valueOn(day);
    return value === undefined ? [] : [[frame.x(day), frame.y(value)]];
  });
}

/** Drops the points in the middle of a stretch that is level to half a pixel. */
export function thin(points: Point[]): Point[] {
  if (points.length < THIN_FROM) return points;
  const pixel = (index: number): number => Math.round(2 * (points[index]?.[1] ?? Number.NaN));
  return points.filter((_, index) => pixel(index) !== pixel(index - 1) || pixel(index) !== pixel(index + 1));
}

export function path(part: string, d: string, paint: Attributes): ChartNode {
  return node("path", { "data-part": part, d, fill: "none", ...paint });
}

export function lineLayer({ key, paint }: Series, points: Point[]): ChartNode {
  return path(key, toLine(thin(points)), paint);
}

export function areaLayer(
  part: string,
  slices: [x: number, top: number, bottom: number][],
  paint: Attributes,
): ChartNode {
  const top = thin(slices.map(([x, y]): Point => [x, y]));
  const bottom = thin(slices.map(([x, , y]): Point => [x, y]));
  return path(part, toLine(top.concat(bottom.reverse())), paint);
}

export function dot([cx, cy]: Point, r: number, paint: Attributes): ChartNode {
  return node("circle", { cx: round(cx), cy: round(cy), r, ...paint });
}

export function stroke(paint: string, width: number, dashes?: string): Attributes {
  return {
    stroke: paint,
    "stroke-width": width,
    "stroke-dasharray": dashes,
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
  };
}
