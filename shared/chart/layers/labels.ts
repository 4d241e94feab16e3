import { type Attributes, type ChartNode, group, node } from "../node.js";
import { round } from "../numbers.js";
import { color } from "../palette.js";
import { textWidth } from "../text.js";
import type { Point } from "./shapes.js";

/** A place for a label: a point on its baseline, and how much of the text lies left of that point, from 0 to 1. */
export type Spot = readonly [x: number, y: number, share: 0 | 0.5 | 1];

type Box = readonly [left: number, top: number, right: number, bottom: number];

/** Places labels so that none covers another or leaves the chart. Those placed first get the best spots. */
export interface Labels {
  /** Asks later labels to stay off a line. */
  avoid(line: Point[]): void;
  /** Keeps later labels out of a square. */
  block(centre: Point, radius: number): void;
  /** Takes the first free spot. An `optional` label is left out rather than laid over a line. */
  place(text: string, spots: readonly Spot[], paint: Attributes, optional?: boolean): boolean;
  layer(): ChartNode;
}

/** Spots around a point, those above it first. */
export function around([x, y]: Point): Spot[] {
  return [y - 9, y + 18].flatMap((baseline): Spot[] => [
    [x + 7, baseline, 0],
    [x, baseline, 0.5],
    [x - 5, baseline, 1],
  ]);
}

function crosses(line: Point[], [left, top, right, bottom]: Box): boolean {
  return line.some(([x1, y1], index) => {
    const [x0, y0] = line[index - 1] ?? [x1, y1];
    if (x1 < left || x0 > right) return false;
    const slope = (y1 - y0) / (x1 - x0);
    const ends = x1 === x0 ? [y0, y1] : [Math.max(x0, left), Math.min(x1, right)].map((x) => y0 + (x - x0) * slope);
    return Math.min(...ends) < bottom && Math.max(...ends) > top;
  });
}

export function createLabels(bounds: Box): Labels {
  const taken: Box[] = [];
  const lines: Point[][] = [];
  const placed: ChartNode[] = [];
  const isFree = ([left, top, right, bottom]: Box): boolean =>
    left >= bounds[0] &&
    top >= bounds[1] &&
    right <= bounds[2] &&
    bottom <= bounds[3] &&
    !taken.some((box) => left < box[2] + 4 && right > box[0] - 4 && top < box[3] && bottom > box[1]);

  return {
    avoid: (line) => lines.push(line),
    block: ([x, y], radius) => taken.push([x - radius + 4, y - radius, x + radius - 4, y + radius]),
    place(text, spots, paint, optional) {
      const width = textWidth(text) * (paint["font-weight"] ? 1.1 : 1);
      const boxOf = ([x, y, share]: Spot): Box => [x - width * share, y - 12, x + width * (1 - share), y + 3];
      const free = spots.filter((spot) => isFree(boxOf(spot)));
      const spot = free.find((one) => !lines.some((line) => crosses(line, boxOf(one)))) ?? (!optional && free[0]);
      if (!spot) return false;
      taken.push(boxOf(spot));
      const anchor = [undefined, "middle", "end"][spot[2] * 2];
      placed.push(node("text", { x: round(spot[0]), y: round(spot[1]), "text-anchor": anchor, ...paint }, text));
      return true;
    },
    // The halo keeps a label legible over lines and fills, and is wide enough to cover its spaces.
    layer: () =>
      group("labels", placed, {
        stroke: color("surface"),
        "stroke-width": 4.5,
        "stroke-linejoin": "round",
        "paint-order": "stroke",
      }),
  };
}
