import type { ReportDay } from "../../report/types.js";
import { formatNumber } from "../../report/wording.js";
import type { Position } from "../labels.js";
import type { Mark } from "../mark.js";
import { type ChartNode, node } from "../node.js";
import { color } from "../palette.js";
import { BLOCK_SWATCH, type Series } from "../scene.js";
import { areaPath, type Slice } from "../shapes.js";
import type { TimeFrame } from "../time-scale.js";

/** Carry-over on the last day alone would be too thin to see on a long axis. */
const MIN_WIDTH = 12;
/** A block this wide has room for its label inside. */
const LABEL_WIDTH = 120;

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

interface CarriedOptions {
  readonly chartId: string;
  readonly rowOn: (day: number) => ReportDay | undefined;
  /** The value at which this much of this scope is unfinished. */
  level(unfinished: number, scope: number): number;
}

/** A hatched block that fills the gap between the line's goal and where carry-over left it. */
export function carriedOver(frame: TimeFrame, { chartId, rowOn, level }: CarriedOptions): Mark {
  const { x, y, left, step } = frame;
  const first = frame.days.findIndex((day) => rowOn(day)?.carriedOver);
  if (first < 0) return {};
  const rows = frame.days.slice(first).flatMap((day) => (rowOn(day) ? { day, ...(rowOn(day) as ReportDay) } : []));
  // A point is the end of its day, so a day's part of the block lies to its left.
  const slices = rows.flatMap(({ day, carriedOver: amount, scope }, index): Slice[] => {
    const from = Math.max(left, x(day) - (index ? step : Math.max(step, MIN_WIDTH)));
    const sides = [from, Math.max(x(day), left + MIN_WIDTH)];
    return sides.map((side) => [side, y(level(amount, scope)), y(level(0, scope))]);
  });
  const series = carriedOverSeries(chartId);
  const amount = rows.at(-1)?.carriedOver;
  const [end, near, far] = slices.at(-1) as Slice;
  const [start] = slices[0] as Slice;
  const middle = (near + far) / 2 + 4;
  const positions: Position[] = [
    [(end - start > LABEL_WIDTH ? end : start) - 6, middle, "end"],
    [end + 7, middle, "start"],
    ...[-9, 18, -25, 34].map((offset): Position => [end - 6, near + offset, "end"]),
  ];
  const paint = { fill: color("stuck"), "font-weight": 600 };
  return {
    legend: [series],
    nodes: { background: [hatch(chartId)], areas: [areaPath(series.key, slices, series.paint)] },
    labels: amount ? [{ text: `${formatNumber(amount)} carried over`, priority: "latest", positions, paint }] : [],
    valuesOn(day) {
      const carried = rowOn(day)?.carriedOver;
      return carried ? [{ series, text: formatNumber(carried) }] : [];
    },
  };
}
