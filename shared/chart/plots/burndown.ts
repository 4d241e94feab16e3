import { REMAINING } from "../marks/progress-line.js";
import type { Plot } from "../scene.js";
import { progressScene } from "./progress.js";

/** Remaining work falling to zero, or to what was carried over. */
export const burndown: Plot = (report, canvas) =>
  progressScene(report, canvas, {
    name: "Burndown",
    series: REMAINING,
    suffix: "left",
    value: (row) => row.remaining + row.carriedOver,
    base: (row) => row.carriedOver,
    level: (remaining) => remaining,
  });
