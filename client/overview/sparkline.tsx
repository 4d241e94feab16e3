import type { VNode } from "preact";
import type { Figures } from "../../shared/overview/types.js";
import { formatAmount, formatNumber } from "../../shared/report/wording.js";

const [WIDTH, HEIGHT, MARGIN] = [144, 40, 3];
const FLOOR = HEIGHT - MARGIN;

/** The chart type of that name, drawn from a row's few values. It is a handful of nodes, as a page may hold hundreds. */
export function Sparkline({ figures }: { figures: Figures }): VNode | null {
  const { sparkline, unit, progress } = figures;
  const { values, ideal, end, idealEnd } = sparkline;
  const [first, last] = [values[0], values.at(-1)];
  if (first === undefined || last === undefined) return null;
  const highest = Math.max(...values, ...ideal) || 1;
  const x = (share: number): string => (MARGIN + share * (WIDTH - 2 * MARGIN)).toFixed(1);
  const y = (value: number): string => (FLOOR - (value / highest) * (FLOOR - MARGIN)).toFixed(1);
  const points = (line: readonly number[], lineEnd: number): string =>
    line.map((value, index) => `${x((lineEnd * index) / (line.length - 1 || 1))},${y(value)}`).join(" ");
  const remaining = points(values, end);
  return (
    <div class="sparkline">
      <svg
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="img"
        aria-label={`From ${formatNumber(first)} to ${formatAmount(last, unit)}`}
      >
        <polygon points={`${x(0)},${FLOOR} ${remaining} ${x(end)},${FLOOR}`} />
        <polyline class="ideal" points={points(ideal, idealEnd)} />
        <polyline points={remaining} />
        <circle class={progress.carriedOver > 0 ? "carried" : undefined} cx={x(end)} cy={y(last)} r="2.5" />
      </svg>
    </div>
  );
}
