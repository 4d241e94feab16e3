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

/** The main line of a burndown or burnup, tinted below. Its latest value is labelled, followed by `suffix`. */
export function progressLine(
  rows: readonly DayValue[],
  frame: TimeFrame,
  { series, suffix }: { series: Series; suffix: string },
): Mark {
  const latest = rows.at(-1);
  if (!latest) return {};
  const base = line(rows, frame, { series, layer: "lines" });
  const end = pointOf(latest, frame);
  const fill = series.paint.stroke;
  const slices = rows.map(({ day, value }): Slice => [frame.x(day), frame.y(value), frame.bottom]);
  const dots = frame.step < DOT_STEP ? [] : rows.map((row) => dot(pointOf(row, frame), 2.5, {}));
  const text = `${formatNumber(latest.value)} ${suffix}`;
  return {
    ...base,
    nodes: {
      areas: [areaPath("fill", slices, { fill, "fill-opacity": 0.07 })],
      lines: [...(base.nodes?.lines ?? []), group("points", dots, { fill })],
      points: [dot(end, 4.5, { "data-part": "latest", fill, stroke: color("surface"), "stroke-width": 1.5 })],
    },
    avoidDots: [[end, 5]],
    labels: [{ text, priority: "latest", positions: around(end), paint: { fill, "font-weight": 600 } }],
  };
}
