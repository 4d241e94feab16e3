import { node } from "../../shared/chart/node.js";
import { bodyName } from "../../shared/chart/plots/workmap.js";
import { type Body, ownersOf } from "../../shared/chart/work-graph.js";
import type { Report } from "../../shared/report/types.js";
import { formatAmount } from "../../shared/report/wording.js";
import { adoptStyles } from "../dom/adopt-styles.js";
import { append, renderNodes } from "./render.js";
import type { TooltipRow } from "./tooltip.js";

const CSS = `
.bl[data-type=workmap] .bl-svg{cursor:grab}
.bl [data-part=bodies]>g{cursor:pointer}
.bl [data-part=labels]{pointer-events:none}
.bl [data-part=bodies]>[aria-expanded=true] circle{stroke:var(--bl-accent);stroke-width:3;stroke-dasharray:none}
.bl .bl-card{pointer-events:auto;-webkit-user-select:text;user-select:text}
.bl .bl-card b{white-space:normal;text-align:right;overflow-wrap:anywhere}
.bl .bl-card span{flex:none}
.bl-card a{color:var(--bl-accent)}`;

export interface Card {
  readonly element: HTMLElement;
  show(report: Report, body: Body | undefined): void;
}

export function detailRows({ upcoming }: Report, { issue, owners: [login = ""] }: Body): TooltipRow[] {
  const own = issue ? [issue] : upcoming.filter((one) => ownersOf(one).includes(login));
  const points = own.reduce((total, { size }) => total + (size ?? 0), 0);
  const size = { label: "Size", value: points ? formatAmount(points, "points") : "" };
  const rows = issue
    ? [
        size,
        { label: "Assigned to", value: issue.assignees.join(", ") || "nobody" },
        { label: "Part of", value: issue.parent ? `#${issue.parent}` : "" },
      ]
    : [{ label: "Open", value: formatAmount(own.length, "issues") }, size];
  return rows.filter(({ value }) => value);
}

/** The detail of a clicked issue or person. Unlike a tooltip it stays, and its link can be followed. */
export function createCard(plot: HTMLElement): Card {
  const element = append(plot, "div", "tip bl-card");
  element.hidden = true;
  return {
    element,
    show(report, body) {
      adoptStyles(CSS, plot);
      element.hidden = !body;
      if (!body) return;
      const { url = "", labels = [] } = body.issue ?? {};
      const link = { class: "bl-heading", href: url, target: "_blank", rel: "noopener noreferrer" };
      const rows = [
        ...detailRows(report, body),
        ...(labels.length ? [{ label: "Labels", value: labels.join(", ") }] : []),
      ];
      renderNodes(element, [
        /^https?:\/\//.test(url)
          ? node("a", link, bodyName(body))
          : node("strong", { class: "bl-heading" }, bodyName(body)),
        ...rows.map(({ label, value = "" }) => node("div", {}, [node("span", {}, `${label} `), node("b", {}, value)])),
      ]);
    },
  };
}
