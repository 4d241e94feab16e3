import type { Frame } from "../frame.js";
import { clamp, round } from "../numbers.js";
import { color } from "../palette.js";
import { BLOCK_SAMPLE, type Series } from "../scene.js";

/** Narrower days would turn weekends into a barcode. */
const LEAST_STEP = 1.25;

export const DAYS_OFF: Series = {
  key: "days-off",
  label: "Days off",
  paint: { fill: color("off-day"), stroke: color("grid") },
  sample: BLOCK_SAMPLE,
};

/** The outline of the days off; empty when there is none to show. */
export function daysOffShape({ days, step, columns, left, right, top, bottom, x, isWorking }: Frame): string {
  if (step < LEAST_STEP) return "";
  // A point is the end of its day, so the day itself lies to its left, where the ideal line is flat.
  const edge = (day: number, back: number): number =>
    round(clamp(x(day) + ((columns ? 0.5 : 0) - back) * step, left, right));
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
  return shape;
}
