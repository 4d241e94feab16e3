import { max } from "d3-array";
import { IDEAL } from "../marks/ideal-line.js";
import { REMAINING } from "../marks/progress-line.js";
import { group } from "../node.js";
import { color } from "../palette.js";
import type { Plot } from "../scene.js";
import { areaPath, dot, linePath, type Point, stroke } from "../shapes.js";
import { whyEmpty } from "./empty.js";
import { progressExtent, progressSummary } from "./progress.js";

const MARGIN = 3;

/** A burndown the size of a word: remaining work and the ideal, with no axes. */
export const sparkline: Plot = (report, { width, height, hidden }) => {
  const [first, last] = progressExtent(report, false);
  const [actual, plan] = [report.days, report.ideal].map((rows) =>
    rows.slice(0, last - first + 1).map((row) => row.remaining),
  ) as [number[], number[]];
  const highest = max(actual.concat(plan)) || 1;
  const floor = height - MARGIN;
  const toPoint = (value: number, index: number): Point => [
    MARGIN + (last > first ? index / (last - first) : 0.5) * (width - 2 * MARGIN),
    floor - (value / highest) * (floor - MARGIN),
  ];
  const points = actual.map(toPoint);
  const end = points.at(-1);
  const accent = color("accent");
  const marks = group("marks", [
    areaPath(
      "fill",
      points.map(([x, y]) => [x, y, floor]),
      { fill: accent, "fill-opacity": 0.1 },
    ),
    plan.length > 0 &&
      !hidden.includes(IDEAL.key) &&
      linePath(IDEAL.key, plan.map(toPoint), stroke(color("ideal"), 0.75, "3 3")),
    linePath(REMAINING.key, points, stroke(accent, 1.5)),
    end && dot(end, 2.5, { fill: accent }),
  ]);
  const summary = `${report.milestone.title}: ${whyEmpty(report) ?? progressSummary(report)}`;
  return { nodes: [marks], series: [], summary, caption: "" };
};
