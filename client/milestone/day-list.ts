import { formatAmount, formatFullDay, formatNumber } from "../../shared/report/wording.js";
import { h, type Markup } from "../dom/markup.js";
import { button } from "../parts/inputs.js";
import { type Movement, movementRow } from "./changes.js";
import type { Context } from "./context.js";

const FIRST_SHOWN = 12;

/** All that moved the line on the chosen day. */
export function dayList(context: Context): Markup {
  const { app, report, cap } = context;
  const date = app.route().query.get("day");
  if (!date) return undefined;
  const row = report.days.find((day) => day.date === date);
  const closes = report.closes.map((close): Movement => ({ ...close, kind: "closed", delta: -close.amount }));
  const movements = [...closes, ...report.changes].filter((movement) => movement.date === date);
  const [shown, more] = cap(date, movements, FIRST_SHOWN);
  const summary = row && `${formatAmount(row.remaining, report.unit)} left of ${formatNumber(row.scope)}`;

  return h(
    "div.day",
    {},
    h(
      "div.toolbar",
      {},
      h("h2", { "aria-live": "polite" }, formatFullDay(date), " ", h("span.muted", {}, summary)),
      button("Close", () => app.set({ day: null })),
    ),
    shown[0]
      ? h(
          "ul",
          {},
          shown.map((movement) => movementRow(context, movement)),
        )
      : h("p.muted", {}, date > report.today ? "This day is still to come." : "Nothing changed on this day."),
    more,
  );
}
