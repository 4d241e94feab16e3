import { type ChartNode, node } from "./node.js";
import type { Series } from "./scene.js";

/** A series' swatch for a legend or a tooltip, in a box of 20 by 12. */
export function swatch({ paint, swatch: shape = "M3 6H17" }: Series): ChartNode {
  return node("path", { d: shape, fill: "none", ...paint });
}
