import { formatNumber } from "../../shared/report/wording.js";
import { h, type Markup } from "../dom/markup.js";
import type { Context } from "./context.js";

const FIRST_SHOWN = 92;
const HEADINGS = ["Day", "Scope", "Done", "Remaining", "Ideal", "Note"];

/** The chart's data for those who cannot see it, or who want the figures. */
export function dataTable({ report, cap }: Context): Markup {
  const ideal = new Map(report.ideal.map(({ date, remaining }) => [date, formatNumber(remaining)]));
  const [shown, more] = cap("table", [...report.days].reverse(), FIRST_SHOWN);
  const rows = shown.map(({ date, scope, done, remaining, working, heat }) => {
    const note = [!working && "day off", { normal: "", stuck: "stuck", hot: "fast" }[heat]].filter(Boolean).join(", ");
    const cells = [...[scope, done, remaining].map(formatNumber), ideal.get(date) ?? "–", note];
    return h(
      "tr",
      { key: date },
      h("th", { scope: "row" }, date),
      cells.map((cell) => h("td", {}, cell)),
    );
  });
  const headings = HEADINGS.map((name) => h("th", { scope: "col" }, name));
  const caption = `In ${report.unit}, at the end of each day (${report.timeZone}), latest first`;

  return h(
    "details",
    {},
    h("summary", {}, "Table", h("span.muted", {}, " the chart's data, day by day")),
    h(
      "div.scroll",
      { tabindex: 0, role: "group", "aria-label": "Chart data" },
      h("table", {}, h("caption", {}, caption), h("thead", {}, h("tr", {}, headings)), h("tbody", {}, rows)),
    ),
    more,
  );
}
