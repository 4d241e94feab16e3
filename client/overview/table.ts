import { formatAmount, formatDay, formatNumber } from "../../shared/report/wording.js";
import type { App } from "../app/types.js";
import { h, type Markup } from "../dom/markup.js";
import { button } from "../parts/inputs.js";
import { meter, statusPill } from "../parts/status.js";
import { namesakes, pathOf, progressOf, type Row, type SortKey } from "./rows.js";

const COLUMNS = {
  milestone: "Milestone",
  repo: "Repository",
  trend: "",
  progress: "Progress",
  due: "Due",
  status: "Status",
};

export function tableHead(app: App, sort: SortKey, reversed: boolean): Markup {
  const cells = Object.entries(COLUMNS).map(([key, name]) => {
    if (!name) return h("th.trend", { scope: "col" }, "Remaining");
    const order = key === sort && (reversed ? "descending" : "ascending");
    const resort = (): void => app.set({ sort: key, reverse: order === "ascending" ? "1" : null });
    return h("th", { scope: "col", "aria-sort": order }, button(name, resort));
  });
  return h("thead", {}, h("tr", {}, cells));
}

/** `remark` says why a row has no Report, or why its Report is not the whole truth. */
export function tableRow(
  app: App,
  row: Row,
  all: readonly Row[],
  sparkline: Markup,
  remark: string | undefined,
): Markup {
  const { repo, milestone, report } = row;
  const path = `/${pathOf(row)}`;
  const others = namesakes(row, all);
  const percent = progressOf(row);
  const count = report
    ? `${formatNumber(report.totals.done)} of ${formatAmount(report.totals.scope, report.unit)}`
    : `${milestone.closedItems} of ${formatAmount(milestone.closedItems + milestone.openItems, "items")}`;
  const asOne = app.link(path, { with: `${others.map(pathOf)}`, closed: null, sort: null, reverse: null });

  return h(
    "tr",
    { key: path },
    h(
      "th",
      { scope: "row" },
      h("a", { href: app.link(path, { closed: null, sort: null, reverse: null }) }, milestone.title),
      milestone.state === "closed" && h("small", {}, "Closed"),
      others[0] && h("small", {}, h("a.combine", { href: asOne }, `View ${others.length + 1} repos as one`)),
    ),
    h("td.repo", {}, repo),
    h("td.trend", {}, sparkline),
    h("td.progress", {}, `${percent}% `, h("span.muted", {}, count), meter(percent)),
    h("td.due", {}, milestone.due && formatDay(milestone.due, new Date(app.now()).toISOString())),
    h(
      "td.outlook",
      {},
      report && [statusPill(report), h("small", {}, report.verdict)],
      remark && h("small.remark", {}, remark),
    ),
  );
}
