import type { ReportDay } from "../../report/types.js";
import type { Frame } from "../frame.js";
import { color } from "../palette.js";
import type { Series } from "../scene.js";
import { type Point, stroke } from "./shapes.js";

/** Beads and a heavy stroke tell the two apart without their colours. */
export const HEATS: Series[] = [
  { key: "stuck", label: "Stuck", paint: stroke(color("stuck"), 4.5, "0.1 6") },
  { key: "hot", label: "Fast", paint: stroke(color("hot"), 4.5) },
];

/** The stretches of a line that have a heat. A day's stretch runs from the day before's point to its own. */
export function heatRuns(
  { days }: Frame,
  rowOn: (day: number) => ReportDay | undefined,
  points: Point[],
  heat: string,
): Point[][] {
  const runs: Point[][] = [];
  let from = -1;
  let to = -1;
  for (let index = 1; index <= points.length; index++) {
    const row = index < points.length ? rowOn(days[index] as number) : undefined;
    if (row?.heat === heat) {
      if (from < 0) from = index - 1;
      to = index;
    } else if (from >= 0 && (row?.working ?? true)) {
      // A day off has no heat of its own, and does not break a stretch that goes on after it.
      runs.push(points.slice(from, to + 1));
      from = -1;
    }
  }
  return runs;
}
