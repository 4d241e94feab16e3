import { max, range, tickStep } from "d3-array";
import { formatNumber } from "../report/wording.js";
import { clamp } from "./numbers.js";
import { textWidth } from "./text.js";

const PIXELS_PER_TICK = 56;
/** Just enough for a low chart that reaches 8 to count in twos, where 2.5 would count in fives. */
const MIN_TICKS = 2.53;
/** Left free above the highest value, for its label. */
const HEADROOM = 22;

/** The plotting area, inside the margins that the axes need, and its y scale. */
export interface Frame {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  readonly valueTicks: readonly number[];
  y(value: number): number;
}

/** A frame whose y scale runs from zero to just above the highest of `values`. */
export function createFrame({ width, height }: { width: number; height: number }, values: readonly number[]): Frame {
  const top = 24;
  const bottom = Math.max(top + 1, height - 26);
  const innerHeight = bottom - top;
  const highest = max(values) || 1;
  const ceiling = highest * (1 + Math.min(0.3, HEADROOM / innerHeight));
  const tickCount = clamp(innerHeight / PIXELS_PER_TICK, innerHeight < 60 ? 1 : MIN_TICKS, 7);
  // Whole amounts get whole ticks: there is no half an issue.
  const minStep = highest < 2 && !values.every(Number.isInteger) ? 0.01 : 1;
  const step = Math.max(tickStep(0, highest, tickCount), minStep);
  const valueTicks = range(Math.floor(ceiling / step) + 1).map((index) => index * step);
  const left = Math.ceil(Math.max(22, ...valueTicks.map((tick) => textWidth(formatNumber(tick)) + 10)));
  const right = Math.max(left + 1, width - 22);
  return { left, right, top, bottom, valueTicks, y: (value) => bottom - (value / ceiling) * innerHeight };
}
