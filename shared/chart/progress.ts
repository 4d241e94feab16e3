import { dayFromNumber, dayNumber } from "../calendar/day.js";
import type { Report, ReportDay } from "../report/types.js";
import { formatDay, formatNumber } from "../report/wording.js";
import { byDay, createFrame, pastSpan, type Span, timeline } from "./frame.js";
import { createFan, FORECAST, forecastDates } from "./layers/fan.js";
import { HEATS, heatRuns } from "./layers/heat.js";
import { around } from "./layers/labels.js";
import { SCOPE_CHANGES, scopeChanges, scopeChangesLayer } from "./layers/scope-changes.js";
import { areaLayer, dot, lineLayer, type Point, path, stroke, thin, toLine, trace } from "./layers/shapes.js";
import { type Child, group } from "./node.js";
import { color } from "./palette.js";
import type { Canvas, Reading, Scene, Series } from "./scene.js";
import { caption, createStage, emptyScene, progressWords } from "./stage.js";

/** What sets a burndown and a burnup apart. */
export interface Direction {
  readonly name: string;
  readonly series: Series;
  /** Follows today's figure in its label. */
  readonly suffix: string;
  value(row: ReportDay): number;
  /** Where the line stands with this much remaining of this scope. */
  level(remaining: number, scope: number): number;
}

const SCOPE: Series = { key: "scope", label: "Scope", paint: stroke(color("scope"), 1.25, "2 3") };
export const IDEAL: Series = { key: "ideal", label: "Ideal", paint: stroke(color("ideal"), 1.25, "8 5") };

/** Days get a dot each once they are this many pixels apart. */
const DOT_STEP = 22;

/** The past, then as much of the plan and the forecast as leaves the past readable. */
export function progressSpan(report: Report, withForecast: boolean): Span {
  const [first, today] = pastSpan(report);
  const past = today - first;
  const due = dayNumber(report.ideal.at(-1)?.date ?? "") || today;
  // Once all is done, the days to come have little to show.
  const reach = report.status === "done" ? Math.max(14, past) : Math.max(370, 3 * past);
  const dueInReach = due - today <= reach;
  const planned = dueInReach ? Math.max(today, due) : today;
  const room = Math.max(21, planned - first);
  const dates = withForecast ? forecastDates(report).map(([, date]) => dayNumber(date ?? "")) : [];
  const fitting = dates.filter((day, index) => day <= planned + (index < 2 ? room : room * 0.6));
  const cutShort = fitting.length < dates.length || (!dueInReach && report.status !== "done");
  return [first, Math.max(planned, cutShort ? today + Math.round(room * 0.4) : 0, ...fitting)];
}

export function whyEmpty({ days, milestone, today, unit, totals, history }: Report): string | undefined {
  if (!days.length) return `Starts on ${formatDay(milestone.start, today)}`;
  if (days.some((row) => row.scope > 0)) return undefined;
  if (history.loading) return "Reading the history…";
  return unit === "points" && totals.open + totals.closed ? "No issue has a size yet" : "No issues to count yet";
}

export function progressScene(
  report: Report,
  canvas: Canvas,
  { name, series, suffix, value, level }: Direction,
): Scene {
  const empty = whyEmpty(report);
  if (empty && !report.ideal[0]?.remaining) return emptyScene(canvas, empty);

  const rowOn = byDay(report.days);
  const planOn = byDay(report.ideal);
  const latest = report.days.at(-1);
  const goal = (rowOn(dayNumber(report.milestone.due ?? "")) ?? latest ?? report.totals).scope;
  const isShown = ({ key }: Series): boolean => !canvas.hidden.includes(key);
  const lines: [Series, (day: number) => number | undefined][] = [
    [series, (day) => rowOn(day) && value(rowOn(day) as ReportDay)],
    [SCOPE, (day) => rowOn(day)?.scope],
    [IDEAL, (day) => planOn(day) && Math.max(0, level(planOn(day)?.remaining ?? 0, goal))],
  ];
  const odds = latest ? forecastDates(report) : [];
  const fanEnds = latest && odds.length && isShown(FORECAST) ? [value(latest), level(0, latest.scope)] : [];

  const days = timeline(report, canvas, progressSpan(report, isShown(FORECAST)));
  const values = lines.flatMap(([one, on]) => (isShown(one) ? days.days.map((day) => on(day) ?? 0) : []));
  const frame = createFrame(days, canvas, days.last > pastSpan(report)[1] ? values.concat(fanEnds) : values);
  const { labels, offer, finish } = createStage(report, canvas, frame, { showsFuture: true });
  const [main, scope, ideal] = lines.map(([one, on]) => {
    const points = trace(frame, on);
    if (!points.length || !offer(one)) return [];
    labels.avoid(thin(points));
    return points;
  }) as [Point[], Point[], Point[]];

  const [fanFrom = 0, fanTo = 0] = fanEnds.map(frame.y);
  const fan = odds.length && offer(FORECAST) ? createFan(report, frame, labels, fanFrom, fanTo) : undefined;
  const tip = main.at(-1);
  const tipRow = rowOn(days.days[Math.max(main.length, scope.length) - 1] ?? 0);
  const ink = series.paint.stroke;
  if (tip && tipRow) {
    labels.block(tip, 5);
    labels.place(`${formatNumber(value(tipRow))} ${suffix}`, around(tip), { fill: ink, "font-weight": 600 });
  }
  fan?.label();
  const scopeTip = scope.at(-1);
  if (scopeTip && tipRow) {
    const spots = [scopeTip, scope[scope.length >> 1] as Point].flatMap(around);
    labels.place(`Scope ${formatNumber(tipRow.scope)}`, spots, { fill: color("scope") });
  }
  if (ideal.length > 1) {
    const spots = [0.7, 0.5, 0.85, 0.3, 0.15].flatMap((part) =>
      around(ideal[Math.floor(ideal.length * part)] as Point),
    );
    labels.place(IDEAL.label, spots, { fill: color("ideal") });
  }
  if (empty) labels.place(empty, [[(frame.left + frame.right) / 2, frame.top + 14, 0.5]], { fill: color("text") });
  const heats = HEATS.map((heat) => {
    const runs = heatRuns(frame, rowOn, main, heat.key);
    return (
      runs.length > 0 &&
      offer(heat) &&
      path(heat.key, runs.map((run) => toLine(thin(run))).join(""), {
        ...heat.paint,
        ...(frame.step < 4 && { "stroke-width": 3.5 }),
      })
    );
  });
  const changes = scopeChanges(report, frame);
  const changeMarks =
    changes.length > 0 && scope.length > 0 && offer(SCOPE_CHANGES) && scopeChangesLayer(report, frame, labels, changes);

  const marks: Child[] = [
    tip &&
      areaLayer(
        "fill",
        main.map(([x, y]) => [x, y, frame.bottom]),
        { fill: ink, "fill-opacity": 0.07 },
      ),
    fan?.layer,
    ideal.length > 0 && lineLayer(IDEAL, ideal),
    scopeTip && lineLayer(SCOPE, scope),
    changeMarks,
    tip && lineLayer(series, main),
    tip && group("points", frame.step < DOT_STEP ? [] : main.map((point) => dot(point, 2.5, {})), { fill: ink }),
    ...heats,
    tip && dot(tip, 4.5, { "data-part": "latest", fill: ink, stroke: color("surface"), "stroke-width": 1.5 }),
  ];

  const summary = `${name} of ${report.milestone.title}: ${progressWords(report)}. ${report.verdict}`;
  return finish(marks, { summary, caption: caption(report.unit, report) }, (day) => {
    const readings = lines.flatMap(([one, on]): Reading[] => {
      const amount = on(day);
      if (amount === undefined || !isShown(one)) return [];
      return [{ series: one, text: formatNumber(one === IDEAL ? +amount.toFixed(1) : amount), y: frame.y(amount) }];
    });
    const date = dayFromNumber(day);
    if (fanEnds.length && !rowOn(day)) {
      const passed = odds.findLast(([, by]) => by && by <= date);
      const text = passed ? `${passed[0]}%${passed[1] === date ? "" : " or more"}` : "under 50%";
      readings.push({ series: { ...FORECAST, label: "Done by then" }, text });
    }
    return { readings };
  });
}
