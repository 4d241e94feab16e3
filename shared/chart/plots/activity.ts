import { bisectLeft, range, rollups, sum } from "d3-array";
import { dayNumber } from "../../calendar/day.js";
import type { Report } from "../../report/types.js";
import { formatAmount, formatNumber } from "../../report/wording.js";
import { NOBODY } from "../../view/view.js";
import type { BandScale } from "../band-scale.js";
import { type DayRange, pastRange } from "../days.js";
import { createFrame } from "../frame.js";
import { bars } from "../marks/bars.js";
import { dateMarkers } from "../marks/date-markers.js";
import { daysOff } from "../marks/days-off.js";
import { textureFill, textures } from "../marks/textures.js";
import { color, PERSON_COLORS } from "../palette.js";
import { BLOCK_SWATCH, type Canvas, type Plot, type Series, type SeriesValue } from "../scene.js";
import { shownHistory } from "../shown-history.js";
import { createTimeline, type Timeline, withTimeScale } from "../time-scale.js";
import { emptyScene, whyEmpty } from "./empty.js";
import { timeScene } from "./time-scene.js";

/** The key of all the people who have no colour of their own. No login has brackets. */
const OTHERS = "(others)";
const MIN_BAR_WIDTH = 4;

interface Work {
  readonly day: number;
  readonly who: string;
  readonly amount: number;
}

function workOf({ closes }: Report, { commits }: Canvas): Work[] {
  if (commits) return commits.map(({ date, author }) => ({ day: dayNumber(date), who: author, amount: 1 }));
  // Assignees share an issue, so that a stack adds up to what was closed.
  return closes.flatMap(({ date, amount, assignees }) =>
    (assignees.length ? assignees : [NOBODY]).map((who, _, all) => ({
      day: dayNumber(date),
      who,
      amount: amount / all.length,
    })),
  );
}

const totalOf = (work: readonly Work[]): number => sum(work, ({ amount }) => amount);

/** The busiest people, as many as have a colour; then the rest as one, and unassigned work. */
function seriesKeys(work: readonly Work[]): string[] {
  const totals = rollups(work, totalOf, ({ who }) => who);
  const people = totals.filter(([who]) => who !== NOBODY).sort((a, b) => b[1] - a[1]);
  // In order of name, so that a colour stays with its person when another overtakes them.
  const named = people.slice(0, PERSON_COLORS.length).map(([who]) => who);
  return [
    ...named.sort(),
    ...(people.length > named.length ? [OTHERS] : []),
    ...(totals.length > people.length ? [NOBODY] : []),
  ];
}

function colorOf(key: string, index: number): string {
  return key === NOBODY ? "#9aa3b1" : key === OTHERS ? color("scope") : (PERSON_COLORS[index] as string);
}

/** Cuts the axis into periods of one day, or of whole weeks where a day's bar would be too thin to see. */
function periodsOf({ days, first, last }: Timeline, width: number): { length: number; periods: DayRange[] } {
  const maxCount = Math.max(1, (width - 60) / MIN_BAR_WIDTH);
  if (days.length <= maxCount) return { length: 1, periods: days.map((day) => [day, day]) };
  const length = 7 * Math.ceil((last - first + 1) / 7 / maxCount);
  return { length, periods: range(first, last + 1, length).map((day) => [day, Math.min(last, day + length - 1)]) };
}

/** Work closed, or commits made, by each person on each day. */
export const activity: Plot = (counted, canvas) => {
  const report = shownHistory(counted);
  // Commits go on after a sprint's own work has stopped.
  const extent = pastRange(canvas.commits ? counted : report);
  const work = workOf(report, canvas).filter(({ day, amount }) => amount > 0 && day >= extent[0] && day <= extent[1]);
  if (!work.length || !report.days.length) {
    const nothing = report.closes.length ? "No closed issue has a size" : "Nothing has been closed yet";
    return emptyScene(canvas, canvas.commits ? "No commits in these days" : (whyEmpty(report) ?? nothing));
  }

  const keys = seriesKeys(work);
  const series = keys.map(
    (key, index): Series => ({
      key,
      label: key === NOBODY ? "Unassigned" : key === OTHERS ? "Others" : key,
      paint: { fill: textureFill(canvas.id, index) },
      swatch: BLOCK_SWATCH,
    }),
  );

  const timeline = createTimeline(report, canvas, extent);
  const { length, periods } = periodsOf(timeline, canvas.width);
  const lastDays = periods.map(([, last]) => last);
  const indexOf = (day: number): number => bisectLeft(lastDays, day);
  const rows = periods.map(([first]) => ({ key: first, amounts: new Map<string, number>() }));
  for (const { day, who, amount } of work) {
    const key = keys.includes(who) ? who : OTHERS;
    const amounts = day >= timeline.first && !canvas.hidden.includes(key) ? rows[indexOf(day)]?.amounts : undefined;
    amounts?.set(key, (amounts.get(key) ?? 0) + amount);
  }

  const heights = rows.map(({ amounts }) =>
    canvas.bars === "grouped" ? Math.max(0, ...amounts.values()) : sum(amounts.values()),
  );
  const frame = withTimeScale(createFrame(canvas, heights), timeline, { banded: true });
  const bandOf: BandScale = (index) => {
    const [from = 0, to = 0] = (periods[index] as DayRange).map(frame.x);
    return { centre: (from + to) / 2, width: to - from + frame.step };
  };
  const valuesOn = (day: number): SeriesValue[] =>
    series.flatMap((one) => {
      const amount = rows[indexOf(day)]?.amounts.get(one.key);
      return amount ? [{ series: one, text: formatNumber(amount) }] : [];
    });

  const unit = canvas.commits ? "commits" : report.unit;
  const closed = canvas.commits ? "" : " closed";
  const period = length === 1 ? "day" : length === 7 ? "week" : `${length / 7} weeks`;
  return timeScene(report, canvas, {
    frame,
    marks: [
      textures(keys.map(colorOf), canvas.id),
      { ...bars(rows, { ...frame, bandOf }, { series, layout: canvas.bars }), valuesOn },
      length === 1 ? daysOff(frame) : {},
      dateMarkers(report, frame),
    ],
    summary: `Activity in ${report.milestone.title}, by person: ${formatAmount(totalOf(work), unit)}${closed}.`,
    measure: `${unit}${closed} per ${period}`,
    periodOf: length > 1 ? (day) => periods[indexOf(day)] as DayRange : undefined,
  });
};
