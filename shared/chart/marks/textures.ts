import type { Mark } from "../mark.js";
import { node } from "../node.js";
import { color } from "../palette.js";

/** Paths in a tile of 6 by 6. The first fill is plain. */
const TEXTURES = [
  "",
  "M-1 7L7-1",
  "M0 3H6",
  "M-1-1L7 7",
  "M3 0V6",
  "M2 3h2",
  "M0 3H6M3 0V6",
  "M0 0L6 6M0 6L6 0",
  "M0 1.5H6M0 4.5H6",
];

/** The value of a `fill` attribute that refers to one of the patterns of `textures`. */
export const textureFill = (chartId: string, index: number): string => `url(#${chartId}-${index})`;

/** Defines a pattern for each colour, so that fills can be told apart without their colours. */
export function textures(colors: readonly string[], chartId: string): Mark {
  const patterns = colors.map((fill, index) =>
    node("pattern", { id: `${chartId}-${index}`, width: 6, height: 6, patternUnits: "userSpaceOnUse" }, [
      node("rect", { width: 6, height: 6, fill }),
      index > 0 && node("path", { d: TEXTURES[index], stroke: color("surface"), "stroke-opacity": 0.5 }),
    ]),
  );
  return { nodes: { background: [node("defs", {}, patterns)] } };
}
