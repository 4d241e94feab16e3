import { stack } from "d3-shape";
import { formatNumber } from "../../report/wording.js";
import type { Label, Position } from "../labels.js";
import type { Mark } from "../mark.js";
import { group } from "../node.js";
import { color } from "../palette.js";
import type { Series } from "../scene.js";
import { areaPath, linePath, type Point, type Slice, simplify } from "../shapes.js";
import type { TimeFrame } from "../time-scale.js";

export interface AreaSeries<Row> extends Series {
  /** How its top edge is painted. */
  readonly edge: Series["paint"];
  value(row: Row): number;
}

const MIN_LABELLED_HEIGHT = 15;
const MAX_LABEL_POSITIONS = 60;

/** Areas that stand on each other, the first series lowest. There is one row for each day of the frame. */
export function stackedAreas<Row>(
  rows: readonly Row[],
  frame: TimeFrame,
  { series, hidden }: { series: readonly AreaSeries<Row>[]; hidden: readonly string[] },
): Mark {
  const { days, x, y } = frame;
  const stacks = stack<Row, AreaSeries<Row>>()
    .keys(series.filter(({ key }) => !hidden.includes(key)))
    .value((row, one) => one.value(row))(rows as Row[]);
  const areas = stacks.map((levels) => {
    const daily = levels.map((level, index): Slice => [x(days[index] as number), y(level[1]), y(level[0])]);
    const [, top = 0, bottom = 0] = daily[0] ?? [];
    // A single day has no width, so it is stretched across the frame.
    const slices = daily.length > 1 ? daily : [frame.left, frame.right].map((side): Slice => [side, top, bottom]);
    return { one: levels.key, slices, edge: simplify(slices.map((slice): Point => [slice[0], slice[1]])) };
  });
  // Lower areas are drawn last, so that the edge of an empty one does not cover the edge below it.
  const topDown = areas.toReversed();

  return {
    legend: series,
    nodes: {
      areas: topDown.map(({ one, slices, edge }) =>
        group(one.key, [areaPath("area", slices, { ...one.paint, stroke: "none" }), linePath("edge", edge, one.edge)]),
      ),
    },
    avoidLines: areas.map(({ edge }) => edge),
    labels: areas.map(({ one, slices }) => labelInside(slices, one.label)),
    valuesOn(day) {
      const index = days.indexOf(day);
      return topDown.map(({ one, slices }) => ({
        series: one,
        text: formatNumber(one.value(rows[index] as Row)),
        y: slices[index]?.[1],
      }));
    },
  };
}

/** A label for where the area is thickest. */
function labelInside(slices: readonly Slice[], text: string): Label {
  const height = ([, top, bottom]: Slice): number => bottom - top;
  const stride = Math.ceil(slices.length / MAX_LABEL_POSITIONS);
  const positions = slices
    .filter((slice, index) => index % stride === 0 && height(slice) >= MIN_LABELLED_HEIGHT)
    .sort((a, b) => height(b) - height(a) || b[0] - a[0])
    .map(([x, top, bottom]): Position => [x - 8, (top + bottom) / 2 + 4, "end"]);
  return { text, priority: "name", positions, paint: { fill: color("text"), stroke: "none" }, optional: true };
}
