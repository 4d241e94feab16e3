import { formatNumber } from "../../report/wording.js";
import type { Layer, Mark } from "../mark.js";
import type { Series } from "../scene.js";
import { linePath, type Point, simplify } from "../shapes.js";
import type { DayValue, TimeFrame } from "../time-scale.js";

interface LineOptions {
  readonly series: Series;
  readonly layer: Layer;
  /** Writes a value for the tooltip. */
  readonly format?: (value: number, day: number) => string;
}

export const pointOf = ({ day, value }: DayValue, { x, y }: TimeFrame): Point => [x(day), y(value)];

/** A line through one value a day, with its legend entry and its value in the tooltip. It has no label. */
export function line(rows: readonly DayValue[], frame: TimeFrame, options: LineOptions): Mark {
  if (!rows.length) return {};
  const { series, layer, format = formatNumber } = options;
  const points = rows.map((row) => pointOf(row, frame));
  return {
    legend: [series],
    nodes: { [layer]: [linePath(series.key, points, series.paint)] },
    avoidLines: [simplify(points)],
    valuesOn: (day) =>
      rows
        .filter((row) => row.day === day)
        .map(({ value }) => ({ series, text: format(value, day), y: frame.y(value) })),
  };
}
