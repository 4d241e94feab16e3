import { formatNumber } from "../../report/wording.js";
import { around } from "../labels.js";
import type { Mark } from "../mark.js";
import { color } from "../palette.js";
import type { Series } from "../scene.js";
import { stroke } from "../shapes.js";
import type { DayValue, TimeFrame } from "../time-scale.js";
import { line, pointOf } from "./line.js";

export const SCOPE: Series = { key: "scope", label: "Scope", paint: stroke(color("scope"), 1.25, "2 3") };

/** All the work on each day, labelled with its latest amount. */
export function scopeLine(rows: readonly DayValue[], frame: TimeFrame): Mark {
  const latest = rows.at(-1);
  if (!latest) return {};
  const middle = rows[rows.length >> 1] as DayValue;
  const positions = [latest, middle].flatMap((row) => around(pointOf(row, frame)));
  const text = `${SCOPE.label} ${formatNumber(latest.value)}`;
  return {
    ...line(rows, frame, { series: SCOPE, layer: "guides" }),
    labels: [{ text, priority: "value", positions, paint: { fill: color("scope") } }],
  };
}
