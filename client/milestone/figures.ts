import { formatAmount, formatDay, formatNumber, percentDone } from "../../shared/report/wording.js";
import { h, type Markup } from "../dom/markup.js";
import { meter } from "../parts/status.js";
import type { Context } from "./context.js";

/** A forecast is never certain, so its odds are not shown as 0 or 100%. */
const odds = (chance: number): string =>
  chance < 0.01 ? "Under 1%" : chance > 0.99 ? "Over 99%" : `${Math.round(chance * 100)}%`;

const rate = (value: number): string =>
  value > 0 && value < 0.01 ? "Under 0.01" : formatNumber(value < 1 ? value : Math.round(value * 10) / 10);

function figure(name: string, value: Markup, ...notes: Markup[]): Markup {
  const lines = notes.map((note) => note && h("dd", {}, note));
  return h("div", {}, h("dt", {}, name), h("dd.figure", {}, value), lines);
}

export function figures({ report }: Context): Markup {
  const { forecast, finished, milestone, totals, unit, pace, workingDaysLeft } = report;
  const day = (date: string | null): string => (date ? formatDay(date, report.today) : "–");
  const by = (chance: number, date: string | null | undefined): Markup => date && `${chance}% by ${day(date)}`;
  const running = !finished && milestone.state === "open";
  const due = milestone.due ? `Due ${day(milestone.due)}` : "No due date";
  const percent = percentDone(report);

  return h(
    "dl.figures",
    {},
    running
      ? [
          figure(
            "Projected ship date",
            day(forecast?.p85 ?? null),
            forecast?.p85 ? "85% likely by then" : forecast ? "Not in sight" : "No forecast",
            by(50, forecast?.p50),
            by(95, forecast?.p95),
          ),
          figure(
            "Working days left",
            workingDaysLeft === null ? "–" : formatNumber(workingDaysLeft),
            due,
            !!workingDaysLeft && forecast?.onTime != null && `${odds(forecast.onTime)} chance of making it`,
          ),
        ]
      : figure(finished ? "Finished" : "Closed", day(finished ?? milestone.closed), due),
    figure(
      "Done",
      [formatNumber(totals.done), h("small", {}, ` of ${formatAmount(totals.scope, unit)}`)],
      [meter(percent), `${percent}%`, totals.remaining > 0 && `, with ${formatNumber(totals.remaining)} left`],
    ),
    figure(
      "Pace per working day",
      pace.soFar === null
        ? "–"
        : [
            rate(pace.soFar),
            h("small", {}, ` ${rate(pace.soFar) === "1" ? unit.slice(0, -1) : unit}${running ? " so far" : ""}`),
          ],
      !!pace.needed && `${rate(pace.needed)} needed from now`,
    ),
  );
}
