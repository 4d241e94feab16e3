import type { Mark } from "../mark.js";
import { clamp, round } from "../numbers.js";
import { color } from "../palette.js";
import { BLOCK_SWATCH, type Series } from "../scene.js";
import { path } from "../shapes.js";
import type { TimeFrame } from "../time-scale.js";

/** With fewer pixels per day, shaded weekends are only noise. */
const MIN_STEP = 1.25;

const DAYS_OFF: Series = {
  key: "days-off",
  label: "Days off",
  paint: { fill: color("off-day"), stroke: color("grid") },
  swatch: BLOCK_SWATCH,
};

/** Shading behind weekends and holidays. */
export function daysOff({ days, step, banded, left, right, top, bottom, x, isWorking }: TimeFrame): Mark {
  if (step < MIN_STEP) return {};
  // A point is the end of its day, so the day itself lies to its left, where the ideal line is flat.
  const edge = (day: number, back: number): number =>
    round(clamp(x(day) + ((banded ? 0.5 : 0) - back) * step, left, right));
  let shape = "";
  let from: number | undefined;
  days.forEach((day, index) => {
    if (isWorking(day)) return;
    from ??= edge(day, 1);
    const next = days[index + 1];
    if (next !== undefined && !isWorking(next)) return;
    if (edge(day, 0) > from) shape += `M${from} ${top}H${edge(day, 0)}V${round(bottom)}H${from}z`;
    from = undefined;
  });
  if (!shape) return {};
  const paint = { fill: color("off-day"), opacity: step < 3 ? 0.55 : undefined };
  return { legend: [DAYS_OFF], nodes: { background: [path(DAYS_OFF.key, shape, paint)] } };
}
