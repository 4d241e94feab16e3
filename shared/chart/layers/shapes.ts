import { area, line } from "d3-shape";
import type { Frame } from "../frame.js";
import { type Attributes, type ChartNode, node, round } from "../node.js";
import type { Series } from "../scene.js";

export type Point = [x: number, y: number];

/** Fewer points than this are all kept, so that a line can glide from one shape to the next. */
const THIN_FROM = 200;

export const toLine = line().digits(1);
const toArea = area<[x: number, top: number, bottom: number]>()
  .y1((point) => point[1])
  .y0((point) => point[2])
  .digits(1);

/** The points of the days that have a value. */
export function trace(frame: Frame, valueOn: (day: number) => number | undefined): Point[] {
  return frame.days.flatMap((day): Point[] => {
    const value = valueOn(day);
    return value === undefined ? [] : [[frame.x(day), frame.y(value)]];
  });
}

/** Drops what a screen cannot show: the middle of a level stretch, and points on the pixel of the one before. */
export function thin<Row extends number[]>(points: Row[]): Row[] {
  if (points.length < THIN_FROM) return points;
  const same = (a: Row, b: Row, from: number): boolean =>
    a.every((value, axis) => axis < from || Math.round(value) === Math.round(b[axis] as number));
  return points.filter((point, index) => {
    const before = points[index - 1];
    const after = points[index + 1];
    return !before || !after || !(same(point, before, 0) || (same(point, before, 1) && same(point, after, 1)));
  });
}

export function path(part: string, d: string | null, paint: Attributes): ChartNode {
  return node("path", { "data-part": part, d: d ?? "", fill: "none", ...paint });
}

export function lineLayer({ key, paint }: Series, points: Point[]): ChartNode {
  return path(key, toLine(thin(points)), paint);
}

export function areaLayer(part: string, points: [number, number, number][], paint: Attributes): ChartNode {
  return path(part, toArea(thin(points)), paint);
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
