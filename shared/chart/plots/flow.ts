import { sum } from "d3-array";
import type { ReportDay } from "../../report/types.js";
import { formatAmount } from "../../report/wording.js";
import { byDay, pastRange } from "../days.js";
import { createFrame } from "../frame.js";
import { carriedOverSeries, hatch } from "../marks/carried-over.js";
import { dateMarkers } from "../marks/date-markers.js";
import { daysOff } from "../marks/days-off.js";
import { type AreaSeries, stackedAreas } from "../marks/stacked-areas.js";
import { type ColorName, color } from "../palette.js";
import { BLOCK_SWATCH, type Plot } from "../scene.js";
import { stroke } from "../shapes.js";
import { shownHistory } from "../shown-history.js";
import { createTimeline, withTimeScale } from "../time-scale.js";
import { emptyScene, whyEmpty } from "./empty.js";
import { timeScene } from "./time-scene.js";

type State = AreaSeries<ReportDay>;

function state(label: string, name: ColorName, opacity: number, value: State["value"], dashes?: string): State {
  const paint = { fill: color(name), "fill-opacity": opacity, ...stroke(color(name), 1, dashes) };
  const edge = stroke(color(name), 1.25, dashes);
  return { key: label.toLowerCase(), label, paint, edge, swatch: BLOCK_SWATCH, value };
}

/** From the bottom up, each hatched or paler than the one below, so that they can be told apart in greyscale. */
const statesOf = (chartId: string): State[] => [
  state("Done", "done", 0.55, (row) => row.done),
  state("Assigned", "accent", 0.36, (row) => row.assigned),
  state("Open", "accent", 0.12, (row) => Math.max(0, row.remaining - row.assigned)),
  { ...carriedOverSeries(chartId), edge: stroke(color("stuck"), 1.25), value: (row) => row.carriedOver },
  state("Dropped", "muted", 0.08, (row) => row.dropped, "2 3"),
];

/** Cumulative flow: where all the work stood on each day, as stacked areas. */
export const flow: Plot = (counted, canvas) => {
  const report = shownHistory(counted);
  const empty = whyEmpty(report);
  if (empty && !report.days.some((row) => row.dropped > 0)) return emptyScene(canvas, empty);

  const { hidden } = canvas;
  const timeline = createTimeline(report, canvas, pastRange(report));
  const rows = timeline.days.map(byDay(report.days)) as ReportDay[];
  const series = statesOf(canvas.id).filter(({ value }) => report.days.some((row) => value(row) > 0));
  const shown = series.filter(({ key }) => !hidden.includes(key));
  const totals = rows.map((row) => sum(shown, ({ value }) => value(row)));
  const frame = withTimeScale(createFrame(canvas, totals), timeline);

  const latest = report.days.at(-1) as ReportDay;
  const amounts = series.map(
    ({ label, value }) => `${formatAmount(value(latest), report.unit)} ${label.toLowerCase()}`,
  );
  return timeScene(report, canvas, {
    frame,
    marks: [
      { nodes: { background: [hatch(canvas.id)] } },
      stackedAreas(rows, frame, { series, hidden }),
      daysOff(frame),
      dateMarkers(report, frame),
    ],
    summary: `Cumulative flow of ${report.milestone.title}: ${amounts.join(", ")}.`,
    measure: report.unit,
  });
};
