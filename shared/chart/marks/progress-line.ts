import { formatNumber } from "../../report/wording.js";
import { around } from "../labels.js";
import type { Mark } from "../mark.js";
import { group } from "../node.js";
import { color } from "../palette.js";
import type { Series } from "../scene.js";
import { areaPath, dot, type Slice, stroke } from "../shapes.js";
import type { DayValue, TimeFrame } from "../time-scale.js";
import { line, pointOf } from "./line.js";

export const REMAINING: Series = { key: "remaining", label: "Remaining", paint: stroke(color("accent"), 2.25) };
export const DONE: Series = { key: "done", label: "Done", paint: stroke(color("done"), 2.25) };

/** Days get a dot each once they are this many pixels apart. */
const DOT_STEP = 22;

interface ProgressOptions {
  readonly series: Series;
  /** Follows the latest value in its label. */
  readonly suffix: string;
  /** What the line stands on that day. It is no part of the amount that the label and the tooltip give. */
  baseOn?(day: number): number;
}

/** The main line of a burndown or burnup, tinted below, with its latest value labelled. */
export function progressLine(
  rows: readonly DayValue[],
  frame: TimeFrame,
  { series, suffix, baseOn = () => 0 }: ProgressOptions,
): Mark {
  const latest = rows.at(-1);
  if (!latest) return {};
  const format = (value: number, day: number): string => formatNumber(value - baseOn(day));
  const base = line(rows, frame, { series, layer: "lines", format });
  const end = pointOf(latest, frame);
  const fill = series.paint.stroke;
  const slices = rows.map(({ day, value }): Slice => [frame.x(day), frame.y(value), frame.bottom]);
  const dots = frame.step < DOT_STEP ? [] : rows.map((row) => dot(pointOf(row, frame), 2.5, {}));
  const text = `${format(latest.value, latest.day)} ${suffix}`;
  // "0 left" would read as finished.
  const isAllBase = latest.value > 0 && latest.value === baseOn(latest.day);
  return {
    ...base,
    nodes: {
      areas: [areaPath("fill", slices, { fill, "fill-opacity": 0.07 })],
      lines: [...(base.nodes?.lines ?? []), group("points", dots, { fill })],
      points: [dot(end, 4.5, { "data-part": "latest", fill, stroke: color("surface"), "stroke-width": 1.5 })],
    },
    avoidDots: [[end, 5]],
    labels: isAllBase
      ? []
      : [{ text, priority: "latest", positions: around(end), paint: { fill, "font-weight": 600 } }],
  };
}
