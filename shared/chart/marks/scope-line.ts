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
  // Anywhere else, the label would name an amount that the line did not have.
  const level = rows.filter(({ value }) => value === latest.value);
  const positions = [latest, level[level.length >> 1] as DayValue, level[0] as DayValue].flatMap((row) =>
    around(pointOf(row, frame)),
  );
  const text = `${SCOPE.label} ${formatNumber(latest.value)}`;
  return {
    ...line(rows, frame, { series: SCOPE, layer: "guides" }),
    labels: [{ text, priority: "value", positions, paint: { fill: color("scope") } }],
  };
}
