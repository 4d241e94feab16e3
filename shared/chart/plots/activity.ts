import { dayNumber } from "../../calendar/day.js";
import { sum } from "../../forecast/work.js";
import type { Report } from "../../report/types.js";
import { formatAmount, formatNumber } from "../../report/wording.js";
import { NOBODY } from "../../view/view.js";
import { createFrame, pastSpan, type Timeline, timeline } from "../frame.js";
import { type Column, columnsLayer, texture } from "../layers/columns.js";
import { node } from "../node.js";
import { indexFrom } from "../numbers.js";
import { color, PERSON_COLORS } from "../palette.js";
import { whyEmpty } from "../progress.js";
import { BLOCK_SAMPLE, type Canvas, type Plot, type Series } from "../scene.js";
import { caption, createStage, emptyScene } from "../stage.js";

/** No login can hold brackets. */
const OTHERS = "(others)";
const LEAST_COLUMN_WIDTH = 4;

interface Work {
  readonly day: number;
  readonly who: string;
  readonly amount: number;
}

function workOf({ closes }: Report, { commits }: Canvas): Work[] {
  if (commits) return commits.map(({ date, author }) => ({ day: dayNumber(date), who: author, amount: 1 }));
  // Assignees share an issue, so that a column adds up to what was closed.
  return closes.flatMap(({ date, amount, assignees }) =>
    (assignees.length ? assignees : [NOBODY]).map((who, _, all) => ({
      day: dayNumber(date),
      who,
      amount: amount / all.length,
    })),
  );
}

/** The busiest people, as many as have a colour; then the rest as one, and nobody's work. */
function seriesKeys(work: Work[]): string[] {
  const totals = new Map<string, number>();
  for (const { who, amount } of work) totals.set(who, (totals.get(who) ?? 0) + amount);
  const people = [...totals].filter(([who]) => who !== NOBODY).sort((a, b) => b[1] - a[1]);
  // In order of name, so that a colour stays with its person when another overtakes them.
  const named = people.slice(0, PERSON_COLORS.length).map(([who]) => who);
  return [...named.sort(), ...(people.length > named.length ? [OTHERS] : []), ...(totals.has(NOBODY) ? [NOBODY] : [])];
}

/** Cuts the axis into columns of one day, or of whole weeks where days would be too thin to see. */
function periods({ days, first, last }: Timeline, width: number): { length: number; lasts: number[] } {
  const fitting = Math.max(1, (width - 60) / LEAST_COLUMN_WIDTH);
  if (days.length <= fitting) return { length: 1, lasts: [...days] };
  const length = 7 * Math.ceil((last - first + 1) / 7 / fitting);
  return {
    length,
    lasts: Array.from({ length: Math.ceil((last - first + 1) / length) }, (_, index) =>
      Math.min(last, first + (index + 1) * length - 1),
    ),
  };
}

/** Work closed, or commits made, by each person on each day. */
export const activity: Plot = (report, canvas) => {
  const span = pastSpan(report);
  const work = workOf(report, canvas).filter(({ day, amount }) => amount > 0 && day >= span[0] && day <= span[1]);
  if (!work.length || !report.days.length) {
    const nothing = report.closes.length ? "No closed issue has a size" : "Nothing has been closed yet";
    return emptyScene(canvas, canvas.commits ? "No commits in these days" : (whyEmpty(report) ?? nothing));
  }

  const keys = seriesKeys(work);
  const days = timeline(report, canvas, span);
  const { length, lasts } = periods(days, canvas.width);
  const columns = lasts.map((last, index) => ({
    first: length > 1 ? days.first + index * length : last,
    last,
    amounts: new Map<string, number>(),
  }));
  const columnOn = (day: number): (typeof columns)[number] | undefined => columns[indexFrom(lasts, day)];
  for (const { day, who, amount } of work) {
    const key = keys.includes(who) ? who : OTHERS;
    const amounts = day >= days.first && !canvas.hidden.includes(key) ? columnOn(day)?.amounts : undefined;
    amounts?.set(key, (amounts.get(key) ?? 0) + amount);
  }

  const heights = columns.map(({ amounts }) =>
    canvas.bars === "grouped" ? Math.max(0, ...amounts.values()) : sum([...amounts.values()], (amount) => amount),
  );
  const frame = createFrame(days, canvas, heights, true);
  const { offer, finish } = createStage(report, canvas, frame, { shadesDaysOff: length === 1 });
  const series = keys.map(
    (key, index): Series => ({
      key,
      label: key === NOBODY ? "Unassigned" : key === OTHERS ? "Others" : key,
      paint: { fill: `url(#${canvas.id}-${index})` },
      sample: BLOCK_SAMPLE,
    }),
  );
  const textures = keys.map((key, index) => {
    const fill = key === NOBODY ? "#9aa3b1" : key === OTHERS ? color("scope") : (PERSON_COLORS[index] as string);
    return texture(`${canvas.id}-${index}`, index, fill);
  });

  const what = canvas.commits ? "commits" : report.unit;
  const closed = canvas.commits ? "" : " closed";
  const period = length === 1 ? "per day" : length === 7 ? "per week" : `per ${length / 7} weeks`;
  const total = formatAmount(
    sum(work, ({ amount }) => amount),
    what,
  );
  const words = {
    summary: `Activity in ${report.milestone.title}, by person: ${total}${closed}.`,
    caption: caption(`${what}${closed} ${period}`, report),
  };
  const marks = [node("defs", {}, textures), columnsLayer(frame, columns, series.filter(offer), canvas.bars)];
  return finish(marks, words, (day) => {
    const { first, last, amounts } = columnOn(day) as Column;
    const readings = series
      .filter(({ key }) => amounts.has(key))
      .map((one) => ({ series: one, text: formatNumber(amounts.get(one.key) ?? 0) }));
    return { readings, span: length > 1 ? [first, last] : undefined };
  });
};
