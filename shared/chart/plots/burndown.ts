import { REMAINING } from "../marks/progress-line.js";
import type { Plot } from "../scene.js";
import { burnup } from "./burnup.js";
import { progressScene } from "./progress.js";

/** Remaining work falling to zero, or to what was carried over. Where carry-over is unknown, so is what remained, and only finished work is drawn. */
export const burndown: Plot = (report, canvas) =>
  report.carryOverUnknown
    ? burnup(report, canvas)
    : progressScene(report, canvas, {
        name: "Burndown",
        series: REMAINING,
        suffix: "left",
        value: (row) => row.remaining + row.carriedOver,
        base: (row) => row.carriedOver,
        level: (remaining) => remaining,
      });
