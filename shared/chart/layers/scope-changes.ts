import { dayNumber } from "../../calendar/day.js";
import type { Report } from "../../report/types.js";
import { formatChange } from "../../report/wording.js";
import { byDay, type Frame } from "../frame.js";
import type { ChartNode } from "../node.js";
import { round } from "../numbers.js";
import { color } from "../palette.js";
import type { Series } from "../scene.js";
import type { Labels, Spot } from "./labels.js";
import { path } from "./shapes.js";

/** The largest few changes may stand close together and are labelled. The rest only fill gaps. */
const MAIN_MARKS = 8;
const MAIN_GAP = 14;
const OTHER_GAP = 36;

export const SCOPE_CHANGES: Series = {
  key: "changes",
  label: "Scope change",
  paint: { fill: color("scope") },
  sample: "M10 2l4.5 8h-9z",
};

/** Each shown day's net change in scope, the largest first. */
export function scopeChanges({ changes }: Report, frame: Frame): [day: number, delta: number][] {
  const net = new Map<number, number>();
  for (const { date, kind, delta } of changes) {
    const day = dayNumber(date);
    if (kind === "reopened" || !delta || day < frame.first || day > frame.last) continue;
    const shown = frame.dayAt(frame.x(day));
    net.set(shown, (net.get(shown) ?? 0) + delta);
  }
  return [...net].sort((a, b) => Math.abs(b[1]) - Math.abs(a[1]));
}

/** Arrowheads on the scope line: up, down, or both for a swap. Where they would crowd, the largest are kept. */
export function scopeChangesLayer(
  report: Report,
  frame: Frame,
  labels: Labels,
  changes: [number, number][],
): ChartNode {
  const rowOn = byDay(report.days);
  const taken: number[] = [];
  let shape = "";
  for (const [day, delta] of changes) {
    const x = round(frame.x(day));
    const gap = taken.length < MAIN_MARKS ? MAIN_GAP : OTHER_GAP;
    if (taken.some((other) => Math.abs(other - x) < gap)) continue;
    taken.push(x);
    const y = round(frame.y(rowOn(day)?.scope ?? 0));
    shape += delta
      ? `M${x} ${round(y - Math.sign(delta) * 4)}l4 ${Math.sign(delta) * 7}h-8z`
      : `M${x} ${round(y - 4)}l4 4-4 4-4-4z`;
    const spots: Spot[] = [
      [x, y - 9, 0.5],
      [x + 2, y - 9, 0],
    ];
    if (delta && taken.length <= MAIN_MARKS) labels.place(formatChange(delta), spots, { fill: color("muted") }, true);
  }
  return path(SCOPE_CHANGES.key, shape, SCOPE_CHANGES.paint);
}
