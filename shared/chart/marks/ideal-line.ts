import { formatNumber } from "../../report/wording.js";
import { around } from "../labels.js";
import type { Mark } from "../mark.js";
import { color } from "../palette.js";
import type { Series } from "../scene.js";
import { stroke } from "../shapes.js";
import type { DayValue, TimeFrame } from "../time-scale.js";
import { line, pointOf } from "./line.js";

export const IDEAL: Series = { key: "ideal", label: "Ideal", paint: stroke(color("ideal"), 1.25, "8 5") };

/** How far along the line its label may go, the best place first. */
const LABEL_PLACES = [0.7, 0.5, 0.85, 0.3, 0.15];

/** An even pace to the due day. */
export function idealLine(rows: readonly DayValue[], frame: TimeFrame): Mark {
  const format = (value: number): string => formatNumber(+value.toFixed(1));
  const base = line(rows, frame, { series: IDEAL, layer: "targets", format });
  if (rows.length < 2) return base;
  const positions = LABEL_PLACES.flatMap((share) =>
    around(pointOf(rows[Math.floor(rows.length * share)] as DayValue, frame)),
  );
  return { ...base, labels: [{ text: IDEAL.label, priority: "name", positions, paint: { fill: color("ideal") } }] };
}
