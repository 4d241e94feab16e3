import { REMAINING } from "../marks/progress-line.js";
import type { Plot } from "../scene.js";
import { progressScene } from "./progress.js";

/** Remaining work falling to zero. */
export const burndown: Plot = (report, canvas) =>
  progressScene(report, canvas, {
    name: "Burndown",
    series: REMAINING,
    suffix: "left",
    value: (row) => row.remaining,
    level: (remaining) => remaining,
  });
