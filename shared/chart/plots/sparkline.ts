import { max } from "d3-array";
import { hasCarriedOver } from "../../report/wording.js";
import { HALO } from "../labels.js";
import { carriedOverSeries, hatch } from "../marks/carried-over.js";
import { IDEAL } from "../marks/ideal-line.js";
import { REMAINING } from "../marks/progress-line.js";
import { group, node } from "../node.js";
import { color } from "../palette.js";
import type { Plot } from "../scene.js";
import { areaPath, dot, linePath, type Point, stroke } from "../shapes.js";
import { shownHistory } from "../shown-history.js";
import { whyEmpty } from "./empty.js";
import { progressExtent, progressSummary } from "./progress.js";

const MARGIN = 3;
const CARRIED_WIDTH = 10;

/** A burndown the size of a word: remaining work and the ideal, with no axes. */
export const sparkline: Plot = (counted, { width, height, hidden, id }) => {
  const report = shownHistory(counted);
  const [first, last] = progressExtent(report, false);
  const { carryOverUnknown } = report;
  const actual = report.days.map((row) => (carryOverUnknown ? row.done : row.remaining + row.carriedOver));
  const plan = (carryOverUnknown ? [] : report.ideal).slice(0, last - first + 1).map((row) => row.remaining);
  const highest = max(actual.concat(plan)) || 1;
  const floor = height - MARGIN;
  const toPoint = (value: number, index: number): Point => [
    MARGIN + (last > first ? index / (last - first) : 0.5) * (width - 2 * MARGIN),
    floor - (value / highest) * (floor - MARGIN),
  ];
  const points = actual.map(toPoint);
  const end = points.at(-1);
  const accent = color("accent");
  const { carriedOver } = report.progress;
  const carried = carriedOverSeries(id);
  const carriedTop = toPoint(carriedOver, 0)[1];
  const whatIf = { x: width - 1, y: 9, "text-anchor": "end", "font-size": 10, fill: color("text"), ...HALO };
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
    ...(end && carriedOver
      ? [
          hatch(id),
          areaPath(
            carried.key,
            [end[0] - CARRIED_WIDTH, end[0]].map((x) => [Math.max(1, x), carriedTop, floor]),
            carried.paint,
          ),
        ]
      : []),
    end &&
      dot(end, 2.5, hasCarriedOver(report) ? { fill: color("surface"), stroke: color("stuck") } : { fill: accent }),
    report.without.length > 0 && node("text", whatIf, "what-if"),
  ]);
  const summary = `${report.milestone.title}: ${whyEmpty(report) ?? progressSummary(report)}`;
  return { nodes: [marks], series: [], summary, caption: "" };
};
