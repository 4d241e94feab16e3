import type { ReportDay } from "../../report/types.js";
import { formatAmount, formatNumber } from "../../report/wording.js";
import { byDay, createFrame, pastSpan, timeline } from "../frame.js";
import type { Spot } from "../layers/labels.js";
import { areaLayer, path, stroke, thin, toLine } from "../layers/shapes.js";
import { group } from "../node.js";
import { type ColorName, color } from "../palette.js";
import { whyEmpty } from "../progress.js";
import { BLOCK_SAMPLE, type Plot, type Series } from "../scene.js";
import { caption, createStage, emptyScene } from "../stage.js";

interface Band extends Series {
  readonly ink: string;
  readonly dashes?: string;
  value(row: ReportDay): number;
}

function band(label: string, name: ColorName, opacity: number, value: Band["value"], dashes?: string): Band {
  const paint = { fill: color(name), "fill-opacity": opacity, ...stroke(color(name), 1, dashes) };
  return { key: label.toLowerCase(), label, ink: color(name), paint, sample: BLOCK_SAMPLE, dashes, value };
}

/** From the bottom up, each paler than the one below, so that their order holds in greyscale. */
const BANDS = [
  band("Done", "done", 0.55, (row) => row.done),
  band("Assigned", "accent", 0.36, (row) => row.assigned),
  band("Open", "accent", 0.12, (row) => Math.max(0, row.remaining - row.assigned)),
  band("Dropped", "muted", 0.08, (row) => row.dropped, "2 3"),
];

/** Cumulative flow: where all the work stood on each day, as stacked areas. */
export const flow: Plot = (report, canvas) => {
  const empty = whyEmpty(report);
  if (empty && !report.days.some((row) => row.dropped > 0)) return emptyScene(canvas, empty);

  const rowOn = byDay(report.days);
  const days = timeline(report, canvas, pastSpan(report));
  const rows = days.days.map((day) => rowOn(day) as ReportDay);
  const present = BANDS.filter((one) => report.days.some((row) => one.value(row) > 0));
  const shown = present.filter(({ key }) => !canvas.hidden.includes(key));
  const topOf = (row: ReportDay, count: number): number =>
    shown.slice(0, count).reduce((total, one) => total + one.value(row), 0);
  const frame = createFrame(
    days,
    canvas,
    rows.map((row) => topOf(row, shown.length)),
  );
  const { labels, offer, finish } = createStage(report, canvas, frame);
  present.forEach(offer);

  const outlines = shown.map((_, level) => {
    const outline = rows.map((row, index): [number, number, number] => [
      frame.x(days.days[index] as number),
      frame.y(topOf(row, level + 1)),
      frame.y(topOf(row, level)),
    ]);
    const [, top = 0, bottom = 0] = outline[0] ?? [];
    // One day has no width of its own.
    return rows.length > 1 ? outline : [frame.left, frame.right].map((x): [number, number, number] => [x, top, bottom]);
  });
  const edges = outlines.map((outline) => thin(outline.map(([x, top]): [number, number] => [x, top])));
  edges.forEach(labels.avoid);

  const marks = shown.map((one, level) => {
    const outline = outlines[level] ?? [];
    // The label goes where the band is thickest.
    const spots = outline
      .filter(([, top, bottom], index) => bottom - top >= 15 && index % Math.ceil(outline.length / 60) === 0)
      .sort((a, b) => b[2] - b[1] - (a[2] - a[1]) || b[0] - a[0])
      .map(([x, top, bottom]): Spot => [x - 8, (top + bottom) / 2 + 4, 1]);
    labels.place(one.label, spots, { fill: color("text"), stroke: "none" }, true);
    return group(one.key, [
      areaLayer("area", outline, { ...one.paint, stroke: "none" }),
      path("edge", toLine(edges[level] ?? []), stroke(one.ink, 1.25, one.dashes)),
    ]);
  });

  const latest = report.days.at(-1) as ReportDay;
  const amounts = present.map((one) => `${formatAmount(one.value(latest), report.unit)} ${one.key}`);
  const summary = `Cumulative flow of ${report.milestone.title}: ${amounts.join(", ")}.`;
  // Lower edges are drawn last, so an empty band does not paint over the one below it.
  return finish(marks.reverse(), { summary, caption: caption(report.unit, report) }, (day) => {
    const row = rowOn(day) as ReportDay;
    const readings = shown.map((series, level) => ({
      series,
      text: formatNumber(series.value(row)),
      y: frame.y(topOf(row, level + 1)),
    }));
    return { readings: readings.reverse() };
  });
};
