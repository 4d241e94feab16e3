import { areaLayer, dot, lineLayer, type Point, stroke } from "../layers/shapes.js";
import { group } from "../node.js";
import { largest } from "../numbers.js";
import { color } from "../palette.js";
import { IDEAL, progressSpan, whyEmpty } from "../progress.js";
import type { Plot } from "../scene.js";
import { progressWords } from "../stage.js";
import { REMAINING } from "./burndown.js";

const MARGIN = 3;

/** A burndown the size of a word: remaining work and the ideal, with no axes. */
export const sparkline: Plot = (report, { width, height, hidden }) => {
  const [first, last] = progressSpan(report, false);
  const [actual, plan] = [report.days, report.ideal].map((rows) =>
    rows.slice(0, last - first + 1).map((row) => row.remaining),
  ) as [number[], number[]];
  const highest = largest(actual.concat(plan)) || 1;
  const floor = height - MARGIN;
  const toPoint = (value: number, index: number): Point => [
    MARGIN + (last > first ? index / (last - first) : 0.5) * (width - 2 * MARGIN),
    floor - (value / highest) * (floor - MARGIN),
  ];
  const points = actual.map(toPoint);
  const tip = points.at(-1);
  const ink = color("accent");
  const marks = group("marks", [
    areaLayer(
      "fill",
      points.map(([x, y]) => [x, y, floor]),
      { fill: ink, "fill-opacity": 0.1 },
    ),
    plan.length > 0 &&
      !hidden.includes(IDEAL.key) &&
      lineLayer({ ...IDEAL, paint: stroke(color("ideal"), 0.75, "3 3") }, plan.map(toPoint)),
    lineLayer({ ...REMAINING, paint: stroke(ink, 1.5) }, points),
    tip && dot(tip, 2.5, { fill: ink }),
  ]);
  const summary = `${report.milestone.title}: ${whyEmpty(report) ?? progressWords(report)}`;
  return { nodes: [marks], series: [], summary, caption: "" };
};
