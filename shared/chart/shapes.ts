import { type Attributes, type ChartNode, node } from "./node.js";
import { round } from "./numbers.js";

export type Point = [x: number, y: number];

/** An upright cut through an area. */
export type Slice = [x: number, top: number, bottom: number];

/** Shorter lines keep every point, because CSS can only animate between paths with as many points. */
const SIMPLIFY_FROM = 200;

/** Straight lines through points. d3-shape's `line` and `area` give the same, for 2 kB more in every first view. */
const polyline = (points: Point[]): string =>
  points.map(([x, y], index) => `${index ? "L" : "M"}${round(x)},${round(y)}`).join("");

/** Drops the points in the middle of a stretch that is level to half a pixel. */
export function simplify<Item extends Point | Slice>(points: Item[]): Item[] {
  if (points.length < SIMPLIFY_FROM) return points;
  const halfPixels = (y = 0): number => Math.round(2 * y);
  const isLevel = (a: Item, b: Item | undefined): boolean =>
    !!b && halfPixels(a[1]) === halfPixels(b[1]) && halfPixels(a[2]) === halfPixels(b[2]);
  return points.filter((point, index) => !isLevel(point, points[index - 1]) || !isLevel(point, points[index + 1]));
}

/** The `d` attribute of a line. */
export const lineData = (points: Point[]): string => polyline(simplify(points));

export function path(part: string, d: string, paint: Attributes): ChartNode {
  return node("path", { "data-part": part, d, fill: "none", ...paint });
}

export function linePath(part: string, points: Point[], paint: Attributes): ChartNode {
  return path(part, lineData(points), paint);
}

export function areaPath(part: string, slices: Slice[], paint: Attributes): ChartNode {
  const kept = simplify(slices);
  const tops = kept.map(([x, top]): Point => [x, top]);
  const outline = polyline(tops.concat(kept.map(([x, , bottom]): Point => [x, bottom]).reverse()));
  return path(part, outline && `${outline}Z`, paint);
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
