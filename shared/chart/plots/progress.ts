import { dayNumber } from "../../calendar/day.js";
import type { Report, ReportDay } from "../../report/types.js";
import { formatAmount, formatNumber, hasCarriedOver, percentDone } from "../../report/wording.js";
import { byDay, type DayRange, pastRange } from "../days.js";
import { createFrame } from "../frame.js";
import { carriedOver } from "../marks/carried-over.js";
import { dateMarkers } from "../marks/date-markers.js";
import { daysOff } from "../marks/days-off.js";
import { FORECAST, forecastDates, forecastFan } from "../marks/forecast-fan.js";
import { HEATS, heat } from "../marks/heat.js";
import { IDEAL, idealLine } from "../marks/ideal-line.js";
import { likelyAmount, likelyByDue } from "../marks/likely-amount.js";
import { note } from "../marks/note.js";
import { progressLine } from "../marks/progress-line.js";
import { scopeChanges } from "../marks/scope-changes.js";
import { SCOPE, scopeLine } from "../marks/scope-line.js";
import type { Canvas, Scene, Series } from "../scene.js";
import { shownHistory } from "../shown-history.js";
import { createTimeline, type DayValue, dayValues, withTimeScale } from "../time-scale.js";
import { emptyScene, whyEmpty } from "./empty.js";
import { timeScene } from "./time-scene.js";

/** What sets a burndown and a burnup apart. */
interface Direction {
  readonly name: string;
  readonly series: Series;
  /** Follows today's value in its label. */
  readonly suffix: string;
  value(row: ReportDay): number;
  /** The part of `value` that belongs to another series. */
  base?(row: ReportDay): number;
  /** The line's value when this much remains of this scope. */
  level(remaining: number, scope: number): number;
}

/** The days on the axis: the past, then as much of the plan and the forecast as leaves the past readable. */
export function progressExtent(report: Report, withForecast: boolean): DayRange {
  const [first, today] = pastRange(report);
  const past = today - first;
  const due = dayNumber(report.ideal.at(-1)?.date ?? "") || today;
  // Once all is done, the days to come have little to show.
  const maxDaysToDue = report.status === "done" ? Math.max(14, past) : Math.max(370, 3 * past);
  const showsDue = due - today <= maxDaysToDue;
  const planned = showsDue ? Math.max(today, due) : today;
  const extraDays = Math.max(21, planned - first);
  const dates = withForecast ? forecastDates(report) : [];
  const fitting = dates
    .filter(({ percent, date }) => dayNumber(date ?? "") <= planned + extraDays * (percent < 95 ? 1 : 0.6))
    .map(({ date }) => dayNumber(date ?? ""));
  const isCutOff = fitting.length < dates.length || (!showsDue && report.status !== "done");
  return [first, Math.max(planned, isCutOff ? today + Math.round(extraDays * 0.4) : 0, ...fitting)];
}

export function progressSummary(report: Report): string {
  const { totals, progress, unit } = report;
  if (report.carryOverUnknown) return `${formatAmount(progress.done, unit)} done, carry-over unknown`;
  if (!hasCarriedOver(report))
    return `${formatNumber(totals.remaining)} of ${formatAmount(progress.scope, unit)} remaining`;
  const carried = progress.carriedOver ? formatAmount(progress.carriedOver, unit) : "unsized issues";
  return `${percentDone(report)}% done, ${carried} carried over`;
}

/** A burndown or a burnup. */
export function progressScene(counted: Report, canvas: Canvas, direction: Direction): Scene {
  const report = shownHistory(counted);
  const empty = whyEmpty(report);
  if (empty && !report.ideal[0]?.remaining) return emptyScene(canvas, empty);

  const { name, series, suffix, value, base, level } = direction;
  const isShown = ({ key }: Series): boolean => !canvas.hidden.includes(key);
  const timeline = createTimeline(report, canvas, progressExtent(report, isShown(FORECAST)));
  const rowOn = byDay(report.days);
  const latest = report.days.at(-1);
  const goal = (rowOn(dayNumber(report.milestone.due ?? "")) ?? latest ?? report.totals).scope;
  const progress = dayValues(timeline, rowOn, value);
  // Before the start, the scope is what is planned.
  const scope = dayValues<{ scope: number }>(timeline, latest ? rowOn : () => report.totals, (row) => row.scope);
  const ideal = dayValues(timeline, byDay(report.ideal), (row) => Math.max(0, level(row.remaining, goal)));
  const fan = { from: latest ? value(latest) : 0, to: level(latest?.carriedOver ?? 0, latest?.scope ?? 0) };
  const levelOf = (done: number): number => level(report.progress.scope - done, report.progress.scope);
  const likely = isShown(FORECAST) && likelyByDue(report);

  // The y scale fits only what is shown.
  const shown = (one: Series, rows: DayValue[]): number[] => (isShown(one) ? rows.map((row) => row.value) : []);
  const showsFan = isShown(FORECAST) && forecastDates(report).length > 0 && timeline.last > pastRange(report)[1];
  const values = shown(series, progress).concat(
    shown(SCOPE, scope),
    shown(IDEAL, ideal),
    showsFan ? [fan.from, fan.to] : [],
    likely ? [fan.from, levelOf(likely.low), levelOf(likely.high)] : [],
    latest?.carriedOver ? [fan.to, level(0, latest.scope)] : [],
  );
  const frame = withTimeScale(createFrame(canvas, values), timeline);

  return timeScene(report, canvas, {
    frame,
    marks: [
      progressLine(progress, frame, { series, suffix, baseOn: (day) => base?.(rowOn(day) as ReportDay) ?? 0 }),
      carriedOver(frame, { chartId: canvas.id, rowOn, level }),
      // What stayed in such a sprint is not its scope, and reaching that line would read as all done.
      ...(report.carryOverUnknown ? [] : [scopeLine(scope, frame), idealLine(ideal, frame)]),
      forecastFan(report, frame, fan),
      likelyAmount(report, frame, levelOf),
      ...(isShown(series) ? HEATS.map((one) => heat(progress, frame, { series: one, rowOn })) : []),
      isShown(SCOPE) ? scopeChanges(report, frame) : {},
      daysOff(frame),
      dateMarkers(report, frame, { pointsToDue: true }),
      empty ? note(empty, frame) : {},
    ],
    summary: `${name} of ${report.milestone.title}: ${progressSummary(report)}. ${report.verdict}`,
    measure: report.unit,
  });
}
