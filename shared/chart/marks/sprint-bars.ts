import type { Review } from "../../report/types.js";
import { formatNumber } from "../../report/wording.js";
import type { BandScale } from "../band-scale.js";
import type { Frame } from "../frame.js";
import type { Label } from "../labels.js";
import type { Mark } from "../mark.js";
import { group, node } from "../node.js";
import { round } from "../numbers.js";
import { color } from "../palette.js";
import { BLOCK_SWATCH, type Series } from "../scene.js";
import { stroke } from "../shapes.js";
import { textWidth } from "../text.js";
import { carriedOverSeries } from "./carried-over.js";

/** A series that shows one figure of a sprint's review. */
export interface ReviewSeries extends Series {
  readonly figure: keyof Review;
}

const MAX_BAR_WIDTH = 36;
/** The share of a band that each of its two bars fills. */
const BAR_SHARE = 0.38;

/** The first has a bar of its own. The others stand on each other beside it. */
export function reviewSeries(chartId: string): ReviewSeries[] {
  const block = (key: keyof Review, label: string, paint: Series["paint"]): ReviewSeries => ({
    key,
    figure: key,
    label,
    paint,
    swatch: BLOCK_SWATCH,
  });
  return [
    block("committed", "Committed", { fill: color("scope"), "fill-opacity": 0.3, ...stroke(color("scope"), 0.75) }),
    block("done", "Done", { fill: color("done"), ...stroke(color("done"), 1) }),
    { ...carriedOverSeries(chartId), figure: "carriedOver" },
    block("open", "Still open", { fill: "none", ...stroke(color("accent"), 1.25, "3 3") }),
  ];
}

/** For each sprint, what was committed beside what became of its work. `series` are those to draw. */
export function sprintBars(
  sprints: readonly { number: number; review: Review }[],
  { y, bandOf }: Pick<Frame, "y"> & { bandOf: BandScale },
  series: readonly ReviewSeries[],
): Mark {
  const width = Math.min(MAX_BAR_WIDTH, bandOf(0).width * BAR_SHARE);
  // Figures on only the bars with short ones would draw the eye to the smallest.
  const hasLabels = sprints.every(({ review }) =>
    series.every(({ figure }) => textWidth(formatNumber(review[figure])) <= width + 2),
  );
  const labels: Label[] = [];
  const rects = sprints.flatMap(({ number, review }, index) => {
    let stacked = 0;
    return series.map(({ key, figure, paint }) => {
      const amount = review[figure];
      if (amount <= 0) return undefined;
      const standsAlone = figure === "committed";
      if (!standsAlone) stacked += amount;
      const x = bandOf(index).centre + (standsAlone ? -width - 1 : 1);
      const top = y(standsAlone ? amount : stacked);
      const height = y(0) - y(amount);
      if (hasLabels && (standsAlone || height >= 16)) {
        labels.push({
          text: formatNumber(amount),
          priority: "value",
          positions: [[x + width / 2, standsAlone ? top - 5 : top + height / 2 + 4, "middle"]],
          paint: figure === "done" ? { fill: color("surface"), stroke: "none" } : { fill: color("text") },
        });
      }
      const box = { x: round(x), y: round(top), width: round(width), height: round(height) };
      return node("rect", { "data-key": `${number} ${key}`, "data-part": key, ...box, ...paint });
    });
  });
  return { nodes: { areas: [group("columns", rects)] }, labels };
}
