import { stroke } from "../layers/shapes.js";
import { color } from "../palette.js";
import { progressScene } from "../progress.js";
import type { Plot } from "../scene.js";

/** Finished work rising to meet the scope. */
export const burnup: Plot = (report, canvas) =>
  progressScene(report, canvas, {
    name: "Burnup",
    series: { key: "done", label: "Done", paint: stroke(color("done"), 2.25) },
    suffix: "done",
    value: (row) => row.done,
    level: (remaining, scope) => scope - remaining,
  });
