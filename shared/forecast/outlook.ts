import { type Day, dayNumber } from "../calendar/day.js";
import { workCalendar } from "../calendar/work-calendar.js";
import type { Count } from "../count/count.js";
import type { Burndown } from "../count/types.js";
import { estimate } from "./estimate.js";
import { type Prediction, predict } from "./forecast.js";
import { heatOf } from "./heat.js";
import type { Forecast, Heat, Outlook, Status } from "./types.js";
import { verdictOf } from "./verdict.js";
import { measureWork, sum, type Work } from "./work.js";

const NOTHING_TO_FORECAST: Prediction = { forecast: null, forecastNote: null, cut: null, byDue: null };

/** A Report's forecast, status and pace, and the heat of each of its days. */
export function outlookOf(count: Count, burndown: Burndown): Outlook & { heat: Heat[] } {
  const work = measureWork(count);
  const isDone = burndown.totals.open === 0;
  const prediction = isDone ? NOTHING_TO_FORECAST : predict(estimate(count, work), burndown.totals, work, count.span);
  const finished = isDone ? finishDay(burndown) : null;
  const outlook = {
    status: isDone ? "done" : statusOf(burndown, prediction.forecast),
    ...prediction,
    finished,
    ...lateness(burndown, finished ?? prediction.forecast?.p85),
    pace: paceOf(burndown, work, finished),
  } as const;
  return { verdict: verdictOf({ ...burndown, ...outlook }), ...outlook, heat: heatOf(burndown.days, work) };
}

function statusOf({ milestone: { due }, today }: Burndown, forecast: Forecast | null): Status {
  if (due && due < today) return "late";
  if (!due || !forecast) return "unknown";
  const misses = (date: Day | null): boolean => date === null || date > due;
  return misses(forecast.p50) ? "late" : misses(forecast.p85) ? "at-risk" : "on-track";
}

/** The first day of the final run of zero remaining, or a later close of an issue that weighed nothing. */
function finishDay({ days, closes, totals, milestone }: Burndown): Day | null {
  const burnt = days[days.findLastIndex(({ remaining }) => remaining > 0) + 1]?.date ?? milestone.closed;
  if (totals.closed === 0 || !burnt) return null;
  return closes.findLast(({ date }) => date > burnt)?.date ?? burnt;
}

function lateness(burndown: Burndown, end: Day | null | undefined): Pick<Outlook, "daysLate" | "workingDaysLate"> {
  if (!burndown.milestone.due || !end) return { daysLate: null, workingDaysLate: null };
  const { count } = workCalendar(burndown);
  const [due, last] = [dayNumber(burndown.milestone.due), dayNumber(end)];
  return { daysLate: last - due, workingDaysLate: count(due + 1, last) - count(last + 1, due) };
}

function paceOf(
  { days, totals, workingDaysLeft, milestone }: Burndown,
  work: Work,
  finished: Day | null,
): Outlook["pace"] {
  const rate = (amount: number, time: number): number => Number((amount / time).toPrecision(3));
  const run = days.filter(({ date }) => !finished || date <= finished);
  const time = sum(work.days.slice(0, run.length), (day) => day.time);
  const isRunning = totals.open > 0 && milestone.state === "open";
  return {
    soFar:
      time > 0
        ? rate(
            Math.max(
              sum(run, (day) => day.velocity),
              0,
            ),
            Math.max(time, 1),
          )
        : null,
    needed: isRunning && workingDaysLeft ? rate(totals.remaining, workingDaysLeft) : null,
  };
}
