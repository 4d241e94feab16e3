import { compose, type Mark } from "../mark.js";
import { timeAxis } from "../marks/time-axis.js";
import { valueAxis } from "../marks/value-axis.js";
import type { Canvas, Scene, TimeLookup } from "../scene.js";
import type { ShownReport } from "../shown-history.js";
import type { TimeFrame } from "../time-scale.js";

interface TimePlot extends Pick<TimeLookup, "periodOf"> {
  readonly frame: TimeFrame;
  readonly marks: readonly Mark[];
  readonly summary: string;
  /** What the y axis counts, such as "points closed per day". */
  readonly measure: string;
}

/** A chart over days: the plot's own marks, on a value axis and a time axis. */
export function timeScene(report: ShownReport, canvas: Canvas, plot: TimePlot): Scene {
  const { frame, marks, summary, measure, periodOf } = plot;
  const { nodes, series, valuesOn } = compose([valueAxis(frame), timeAxis(frame), ...marks], canvas, frame);
  const caption = `${measure.charAt(0).toUpperCase()}${measure.slice(1)} · ${report.timeZone}`;
  return { nodes, series, summary, caption, time: { frame, report, valuesOn, periodOf } };
}
