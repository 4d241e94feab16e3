import { max } from "d3-array";
import { stack } from "d3-shape";
import { type BandScale, bandScale } from "../band-scale.js";
import type { Frame } from "../frame.js";
import type { Mark } from "../mark.js";
import { group, node } from "../node.js";
import { round } from "../numbers.js";
import { color } from "../palette.js";
import type { DrawOptions, Series } from "../scene.js";

/** The bars of one band. */
export interface BarRow {
  /** Names the row across redraws, so that a browser can animate its bars. */
  readonly key: string | number;
  /** By series key. A series that is missing here has no bar, so leave out those that are switched off. */
  readonly amounts: ReadonlyMap<string, number>;
}

interface BarOptions {
  readonly series: readonly Series[];
  readonly layout: DrawOptions["bars"];
}

const MAX_STACK_WIDTH = 44;
const MAX_BAR_WIDTH = 18;
/** The share of a band that its bars fill. */
const BAND_FILL = 0.8;

/** Bars that stand on each other or side by side. Row `index` goes in `bandOf(index)`. */
export function bars(
  rows: readonly BarRow[],
  { y, bandOf }: Pick<Frame, "y"> & { bandOf: BandScale },
  { series, layout }: BarOptions,
): Mark {
  const grouped = layout === "grouped";
  const maxBars = max(rows, ({ amounts }) => amounts.size) ?? 1;
  const stacks = stack<BarRow, Series>()
    .keys(series)
    .value(({ amounts }, { key }) => amounts.get(key) ?? 0)(rows);

  const rects = rows.flatMap(({ key, amounts }, index) => {
    const present = stacks.filter((layer) => amounts.get(layer.key.key));
    const { centre, width: bandWidth } = bandOf(index);
    const room = bandWidth * BAND_FILL;
    const total = grouped ? present.length * Math.min(MAX_BAR_WIDTH, room / maxBars) : Math.min(MAX_STACK_WIDTH, room);
    const slotOf = bandScale(grouped ? present.length : 1, { left: centre - total / 2, right: centre + total / 2 });
    return present.map(({ key: one, [index]: [, stackTop] = [0, 0] }, place) => {
      const amount = amounts.get(one.key) ?? 0;
      const slot = slotOf(grouped ? place : 0);
      return node("rect", {
        "data-key": `${key} ${one.key}`,
        x: round(slot.centre - slot.width / 2),
        y: round(y(grouped ? amount : stackTop)),
        width: Math.max(1, round(slot.width)),
        height: round(y(0) - y(amount)),
        ...one.paint,
      });
    });
  });
  return {
    legend: series,
    nodes: { areas: [group("columns", rects, { stroke: color("surface"), "stroke-width": 0.5 })] },
  };
}
