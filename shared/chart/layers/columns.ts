import type { Frame } from "../frame.js";
import { type ChartNode, group, node } from "../node.js";
import { largest, round } from "../numbers.js";
import { color } from "../palette.js";
import type { DrawOptions, Series } from "../scene.js";

/** One or more days side by side on the axis, with an amount for each series key. */
export interface Column {
  readonly first: number;
  readonly last: number;
  readonly amounts: ReadonlyMap<string, number>;
}

const WIDEST_STACK = 44;
const WIDEST_BAR = 18;

/** Bars keep their keys between the two settings, which is what lets a browser glide from one to the other. */
export function columnsLayer(frame: Frame, columns: Column[], series: Series[], bars: DrawOptions["bars"]): ChartNode {
  const fullest = largest(columns.map(({ amounts }) => amounts.size));
  const rects = columns.flatMap(({ first, last, amounts }) => {
    const present = series.filter(({ key }) => amounts.get(key));
    const centre = (frame.x(first) + frame.x(last)) / 2;
    const room = (frame.x(last) - frame.x(first) + frame.step) * 0.8;
    const grouped = bars === "grouped";
    const width = grouped ? Math.min(WIDEST_BAR, room / fullest) : Math.min(WIDEST_STACK, room);
    let below = 0;
    return present.map(({ key, paint }, index) => {
      const amount = amounts.get(key) ?? 0;
      if (!grouped) below += amount;
      return node("rect", {
        "data-key": `${first} ${key}`,
        x: round(centre + (grouped ? index - present.length / 2 : -0.5) * width),
        y: round(frame.y(grouped ? amount : below)),
        width: Math.max(1, round(width)),
        height: round(frame.y(0) - frame.y(amount)),
        ...paint,
      });
    });
  });
  return group("columns", rects, { stroke: color("surface"), "stroke-width": 0.5 });
}

/** Textures, as paths in a tile of 6 by 6. The first series is plain. */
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

/** A fill whose texture tells a series apart without its colour. */
export function texture(id: string, index: number, fill: string): ChartNode {
  return node("pattern", { id, width: 6, height: 6, patternUnits: "userSpaceOnUse" }, [
    node("rect", { width: 6, height: 6, fill }),
    index > 0 && node("path", { d: TEXTURES[index], stroke: color("surface"), "stroke-opacity": 0.5 }),
  ]);
}
