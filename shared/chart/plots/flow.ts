import { sum } from "d3-array";
import { tidy } from "../../count/replay.js";
import type { Report, ReportDay } from "../../report/types.js";
import { formatAmount } from "../../report/wording.js";
import { byDay, pastRange } from "../days.js";
import { createFrame } from "../frame.js";
import { carriedOverSeries, hatch } from "../marks/carried-over.js";
import { dateMarkers } from "../marks/date-markers.js";
import { daysOff } from "../marks/days-off.js";
import { type AreaSeries, stackedAreas } from "../marks/stacked-areas.js";
import { color, PERSON_COLORS } from "../palette.js";
import { BLOCK_SWATCH, type Plot } from "../scene.js";
import { stroke } from "../shapes.js";
import { shownHistory } from "../shown-history.js";
import { createTimeline, withTimeScale } from "../time-scale.js";
import { emptyScene, whyEmpty } from "./empty.js";
import { timeScene } from "./time-scene.js";

type State = AreaSeries<ReportDay>;

function state(label: string, fill: string, opacity: number, value: State["value"], dashes?: string): State {
  const paint = { fill, "fill-opacity": opacity, ...stroke(fill, 1, dashes) };
  const edge = stroke(fill, 1.25, dashes);
  return { key: label.toLowerCase(), label, paint, edge, swatch: BLOCK_SWATCH, value };
}

const BY_ASSIGNEE = [
  state("Assigned", color("accent"), 0.36, (row) => row.assigned),
  state("Open", color("accent"), 0.12, (row) => Math.max(0, row.remaining - row.assigned)),
];

/** Green and orange stand for done and carried over. */
const STATUS_COLORS = [0, 4, 6, 3].map((index) => PERSON_COLORS[index] as string);

/** A project's open work. Its columns run from left to right towards done, so the last lies lowest. */
function byStatus(names: readonly string[], days: readonly ReportDay[]): State[] {
  const amountOf = ({ byStatus = [], remaining }: ReportDay, index: number): number =>
    Math.min(byStatus[index] ?? 0, remaining);
  const used = names.flatMap((_, index) => (days.some((row) => amountOf(row, index) > 0) ? index : [])).reverse();
  const statuses = used.map((index, place) => {
    const fill = STATUS_COLORS[(used.length - 1 - place) % STATUS_COLORS.length] as string;
    const area = state(names[index] as string, fill, 0.42 - (0.36 * place) / used.length, (row) =>
      amountOf(row, index),
    );
    return { ...area, key: `status-${index}` };
  });
  const rest = (row: ReportDay): number => Math.max(0, tidy(row.remaining - sum(row.byStatus ?? [])));
  return [...statuses, { ...state("No status", color("scope"), 0.1, rest), key: "open" }];
}

/** From the bottom up, each hatched or paler than the one below, so that they can be told apart in greyscale. */
const statesOf = (report: Report, chartId: string): State[] => [
  state("Done", color("done"), 0.55, (row) => row.done),
  ...(report.statuses ? byStatus(report.statuses, report.days) : BY_ASSIGNEE),
  { ...carriedOverSeries(chartId), edge: stroke(color("stuck"), 1.25), value: (row) => row.carriedOver },
  state("Dropped", color("muted"), 0.08, (row) => row.dropped, "2 3"),
];

/** Cumulative flow: where all the work stood on each day, as stacked areas. */
export const flow: Plot = (counted, canvas) => {
  const report = shownHistory(counted);
  const empty = whyEmpty(report);
  if (empty && !report.days.some((row) => row.dropped > 0)) return emptyScene(canvas, empty);

  const { hidden } = canvas;
  const timeline = createTimeline(report, canvas, pastRange(report));
  const rows = timeline.days.map(byDay(report.days)) as ReportDay[];
  const series = statesOf(report, canvas.id).filter(({ value }) => report.days.some((row) => value(row) > 0));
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
