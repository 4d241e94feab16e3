import type { Report } from "../report/types.js";
import { formatAmount, formatNumber } from "../report/wording.js";
import type { Frame } from "./frame.js";
import { axesLayer } from "./layers/axes.js";
import { DAYS_OFF, daysOffShape } from "./layers/days-off.js";
import { createLabels, type Labels } from "./layers/labels.js";
import { markersLayer } from "./layers/markers.js";
import { path } from "./layers/shapes.js";
import { type ChartNode, type Child, group, node } from "./node.js";
import { color } from "./palette.js";
import type { Canvas, Readout, Scene, Series } from "./scene.js";
import { fitText } from "./text.js";

/** What every time chart has: axes, days off, markers, labels and a legend. A plot adds its own marks. */
export interface Stage {
  readonly labels: Labels;
  /** Lists a series in the legend, and says whether to draw it. */
  offer(series: Series): boolean;
  finish(marks: Child[], words: Pick<Scene, "summary" | "caption">, read: (day: number) => Readout): Scene;
}

export function createStage(
  report: Report,
  canvas: Canvas,
  frame: Frame,
  { showsFuture = false, shadesDaysOff = true } = {},
): Stage {
  const labels = createLabels([frame.left - 4, 0, canvas.width, frame.bottom]);
  const markers = markersLayer(report, frame, labels, showsFuture);
  const series: Series[] = [];

  function offer(one: Series): boolean {
    series.push(one);
    return !canvas.hidden.includes(one.key);
  }

  return {
    labels,
    offer,
    finish(marks, words, read) {
      const daysOff = shadesDaysOff && daysOffShape(frame);
      const shading =
        daysOff && offer(DAYS_OFF)
          ? [path(DAYS_OFF.key, daysOff, { fill: color("off-day"), opacity: frame.step < 3 ? 0.55 : undefined })]
          : [];
      const nodes = [...shading, axesLayer(frame), markers, group("marks", marks), labels.layer()];
      return { nodes, series, ...words, time: { frame, read } };
    },
  };
}

function messageLayer({ width, height }: Canvas, message: string): ChartNode {
  const place = { x: width / 2, y: height / 2, "text-anchor": "middle" };
  return node("text", { "data-part": "message", ...place, fill: color("muted") }, fitText(message, width - 8));
}

/** Says why there is nothing to draw, so that a chart is never just blank. */
export function emptyScene(canvas: Canvas, message: string): Scene {
  return { nodes: [messageLayer(canvas, message)], series: [], summary: message, caption: "" };
}

export const caption = (what: string, { timeZone }: Report): string =>
  `${what.charAt(0).toUpperCase()}${what.slice(1)} · ${timeZone}`;

export function progressWords({ totals, unit }: Report): string {
  return `${formatNumber(totals.remaining)} of ${formatAmount(totals.scope, unit)} remaining`;
}
