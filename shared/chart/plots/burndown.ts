import { stroke } from "../layers/shapes.js";
import { color } from "../palette.js";
import { progressScene } from "../progress.js";
import type { Plot, Series } from "../scene.js";

export const REMAINING: Series = { key: "remaining", label: "Remaining", paint: stroke(color("accent"), 2.25) };

/** Remaining work falling to zero. */
export const burndown: Plot = (report, canvas) =>
  progressScene(report, canvas, {
    name: "Burndown",
    series: REMAINING,
    suffix: "left",
    value: (row) => row.remaining,
    level: (remaining) => remaining,
  });
