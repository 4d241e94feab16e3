import { formatAmount, formatDay, formatNumber } from "../../shared/report/wording.js";
import { NOBODY } from "../../shared/view/view.js";
import { flag } from "../app/views.js";
import { h, type Markup } from "../dom/markup.js";
import { button } from "../parts/inputs.js";
import { webUrl } from "../parts/picture.js";
import { statusPill } from "../parts/status.js";
import type { Context } from "./context.js";
import { warningText, whyNothingCounts } from "./notes.js";

/** The milestone's name, the verdict, and what to do about it. */
export function headline(context: Context): Markup {
  const { report } = context;
  const { title, url, start, due } = report.milestone;
  const day = (date: string): string => formatDay(date, report.today);

  return h(
    "div.headline",
    {},
    h(
      "div.title",
      {},
      h("h1", { title }, h("a", { href: webUrl(url) }, title)),
      statusPill(report),
      h("span.muted", {}, `${report.repo} · ${due ? `${day(start)} to ${day(due)}` : `since ${day(start)}`}`),
      filters(context),
    ),
    h("p.verdict", {}, report.verdict),
    h("p.advice", {}, advice(context)),
  );
}

export function actions(context: Context): Markup {
  const { app } = context;
  const wall = flag(app, "wall");
  const share = (): void => app.attempt(async () => (await import("../share/panel.js")).openShare(context));
  return h(
    "div.actions",
    {},
    !wall && [button("Download or embed", share, { key: "share" }), button("Print", () => print(), { key: "print" })],
    button(wall ? "Leave wall mode" : "Wall mode", () => app.set({ wall: wall ? null : "1" }, true)),
  );
}

/** Never empty, so that the chart under it stays put while the time slider moves. */
function advice(context: Context): Markup {
  const { report } = context;
  const nothing = whyNothingCounts(report);
  if (nothing) return warningText(context, nothing);
  const { cut, unit, totals, milestone, forecastNote, today } = report;
  const note = forecastNote?.message ?? "";
  const counts = `${formatAmount(totals.open, "issues")} open, ${formatNumber(totals.closed)} closed.`;
  if (!cut || !milestone.due) return note || counts;
  const due = formatDay(milestone.due, today);
  const remedy =
    cut < totals.remaining
      ? `Cut ${formatAmount(cut, unit)} for an 85% chance of making ${due}.`
      : `Only cutting all that is left (${formatAmount(totals.remaining, unit)}) would give an 85% chance of making ${due}.`;
  return `${remedy} ${note}`;
}

/** Whatever makes this other than the whole milestone as it is now, each with a way back. */
function filters({ app, view, report }: Context): Markup {
  const day = (date: string | null): string | null => date && formatDay(date, report.today);
  const active = [
    ["assignee", "Assignee", view.assignee === NOBODY ? "nobody" : view.assignee],
    ["label", "Label", view.label],
    ["asOf", "As it stood on", view.asOf && formatDay(report.today)],
    ["start", "What-if start", day(view.start)],
    ["due", "What-if due date", day(view.due)],
  ] as const;
  return active.map(([key, name, value]) => {
    const onclick = (): void => app.set({ [key]: null }, true);
    const props = { key, onclick, "aria-label": `Clear: ${name} ${value}` };
    return value && h("button.filter", props, `${name} `, h("b", {}, value));
  });
}
