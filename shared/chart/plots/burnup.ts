import { DONE } from "../marks/progress-line.js";
import type { Plot } from "../scene.js";
import { progressScene } from "./progress.js";

/** Finished work rising to meet the scope. */
export const burnup: Plot = (report, canvas) =>
  progressScene(report, canvas, {
    name: "Burnup",
    series: DONE,
    suffix: "done",
    value: (row) => row.done,
    level: (remaining, scope) => scope - remaining,
  });
