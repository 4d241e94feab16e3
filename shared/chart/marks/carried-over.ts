import { type ChartNode, node } from "../node.js";
import { color } from "../palette.js";
import { BLOCK_SWATCH, type Series } from "../scene.js";

/** Carry-over is hatched in every chart, so that it differs from finished work without its colour. */
export function carriedOverSeries(chartId: string): Series {
  const paint = { fill: `url(#${chartId}-hatch)`, stroke: color("stuck"), "stroke-width": 1 };
  return { key: "carried-over", label: "Carried over", paint, swatch: BLOCK_SWATCH };
}

/** The pattern that `carriedOverSeries` refers to. */
export function hatch(chartId: string): ChartNode {
  return node("pattern", { id: `${chartId}-hatch`, width: 6, height: 6, patternUnits: "userSpaceOnUse" }, [
    node("path", { d: "M-1 7L7-1M-1 1L1-1M5 7L7 5", stroke: color("stuck") }),
  ]);
}
