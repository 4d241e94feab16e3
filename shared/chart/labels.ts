import { type Attributes, type ChartNode, group, node } from "./node.js";
import { round } from "./numbers.js";
import { color } from "./palette.js";
import type { Point } from "./shapes.js";
import { BOLD_FACTOR, textWidth } from "./text.js";

/** A point on a label's baseline, and the part of the text that sits on it. */
export type Position = readonly [x: number, y: number, anchor: "start" | "middle" | "end"];

export type Box = readonly [left: number, top: number, right: number, bottom: number];

/** What a label says, the most important first. Labels are placed in this order. */
const PRIORITIES = ["date", "latest", "forecast", "value", "name", "detail"] as const;

/** A request for a label. It is left out if none of its positions is free. */
export interface Label {
  readonly text: string;
  readonly priority: (typeof PRIORITIES)[number];
  /** The best first. */
  readonly positions: readonly Position[];
  readonly paint: Attributes;
  /** Leaves it out rather than lay it over a line. */
  readonly optional?: boolean;
  /** Tried instead, if this one is left out. */
  readonly fallback?: Label;
}

/** What one mark asks of the label layout. */
export interface LabelRequests {
  readonly labels?: readonly Label[];
  /** Lines, drawn from left to right, that labels cross only when they have no other position. */
  readonly avoidLines?: readonly Point[][];
  /** Dots that labels never cover. */
  readonly avoidDots?: readonly (readonly [centre: Point, radius: number])[];
}

/** An outline that keeps text legible over lines and fills, wide enough to cover its spaces. */
export const HALO: Attributes = {
  stroke: color("surface"),
  "stroke-width": 4.5,
  "stroke-linejoin": "round",
  "paint-order": "stroke",
};

const SHARE_LEFT_OF_ANCHOR = { start: 0, middle: 0.5, end: 1 };
/** Between two labels side by side. */
const GAP = 4;

/** Positions around a point, those above it first. */
export function around([x, y]: Point): Position[] {
  return [y - 9, y + 18].flatMap((baseline): Position[] => [
    [x + 7, baseline, "start"],
    [x, baseline, "middle"],
    [x - 5, baseline, "end"],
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

/** Labels of one priority keep their order within a mark. Between marks their text decides, never the marks' order. */
function inPriorityOrder(marks: readonly LabelRequests[]): Label[] {
  const textOf = ({ labels = [] }: LabelRequests): string => labels.map(({ text }) => text).join();
  const labels = marks.toSorted((a, b) => (textOf(a) < textOf(b) ? -1 : 1)).flatMap((mark) => mark.labels ?? []);
  return PRIORITIES.flatMap((priority) => labels.filter((label) => label.priority === priority));
}

/** Places the labels of all marks, so that none covers another or leaves `bounds`. */
export function placeLabels(marks: readonly LabelRequests[], bounds: Box): ChartNode {
  const lines = marks.flatMap(({ avoidLines = [] }) => avoidLines);
  const taken = marks
    .flatMap(({ avoidDots = [] }) => avoidDots)
    .map(([[x, y], radius]): Box => [x - radius + GAP, y - radius, x + radius - GAP, y + radius]);
  const isFree = ([left, top, right, bottom]: Box): boolean =>
    left >= bounds[0] &&
    top >= bounds[1] &&
    right <= bounds[2] &&
    bottom <= bounds[3] &&
    !taken.some((box) => left < box[2] + GAP && right > box[0] - GAP && top < box[3] && bottom > box[1]);

  function place({ text, positions, paint, optional, fallback }: Label): ChartNode | undefined {
    const width = textWidth(text) * (paint["font-weight"] ? BOLD_FACTOR : 1);
    function boxAt([x, y, anchor]: Position): Box {
      const share = SHARE_LEFT_OF_ANCHOR[anchor];
      return [x - width * share, y - 12, x + width * (1 - share), y + 3];
    }
    const free = positions.filter((position) => isFree(boxAt(position)));
    const best = free.find((one) => !lines.some((line) => crosses(line, boxAt(one)))) ?? (!optional && free[0]);
    if (!best) return fallback && place(fallback);
    taken.push(boxAt(best));
    const [x, y, anchor] = best;
    const placement = { x: round(x), y: round(y), "text-anchor": anchor === "start" ? undefined : anchor };
    return node("text", { ...placement, ...paint }, text);
  }

  return group("labels", inPriorityOrder(marks).map(place), HALO);
}
