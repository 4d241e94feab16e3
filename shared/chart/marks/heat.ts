import type { ReportDay } from "../../report/types.js";
import type { Mark } from "../mark.js";
import { color } from "../palette.js";
import type { Series } from "../scene.js";
import { lineData, path, stroke } from "../shapes.js";
import type { DayValue, TimeFrame } from "../time-scale.js";
import { pointOf } from "./line.js";

/** Each key is a value of `ReportDay.heat`. Dots and a heavy stroke tell the two apart without their colours. */
export const HEATS: readonly Series[] = [
  { key: "stuck", label: "Stuck", paint: stroke(color("stuck"), 4.5, "0.1 6") },
  { key: "hot", label: "Fast", paint: stroke(color("hot"), 4.5) },
];

interface HeatOptions {
  /** One of `HEATS`. */
  readonly series: Series;
  readonly rowOn: (day: number) => ReportDay | undefined;
}

/** Highlights the stretches of a line on which the team was stuck, or fast. */
export function heat(rows: readonly DayValue[], frame: TimeFrame, options: HeatOptions): Mark {
  const { series } = options;
  const shape = runsOf(rows, options).map((run) => lineData(run.map((row) => pointOf(row, frame))));
  if (!shape.length) return {};
  const paint = { ...series.paint, ...(frame.step < 4 && { "stroke-width": 3.5 }) };
  return { legend: [series], nodes: { lines: [path(series.key, shape.join(""), paint)] } };
}

/** A day's stretch of the line runs from the day before's point to its own. */
function runsOf(rows: readonly DayValue[], { series, rowOn }: HeatOptions): DayValue[][] {
  const runs: DayValue[][] = [];
  const isStuck = series.key === "stuck";
  let from = -1;
  let to = -1;
  for (let index = 1; index <= rows.length; index++) {
    const point = rows[index];
    const row = point && rowOn(point.day);
    if (row?.heat === series.key && (isStuck || row.velocity > 0)) {
      if (from < 0) from = index - 1;
      to = index;
    } else if (from >= 0 && (!isStuck || (row?.working ?? true))) {
      // A team stays stuck over days off, but is fast only on days that finish something.
      runs.push(rows.slice(from, to + 1));
      from = -1;
    }
  }
  return runs;
}
