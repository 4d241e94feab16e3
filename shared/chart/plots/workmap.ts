import type { Report } from "../../report/types.js";
import { formatAmount, formatNumber, hasCarriedOver } from "../../report/wording.js";
import { NOBODY } from "../../view/view.js";
import { compose } from "../mark.js";
import { subIssueLinks } from "../marks/sub-issue-links.js";
import { seriesOf, workGroups } from "../marks/work-groups.js";
import { group } from "../node.js";
import type { Canvas, Scene } from "../scene.js";
import { groupByPerson } from "../workmap/groups.js";
import { expandWork, fitWork, type WorkLayout } from "../workmap/layout.js";
import { emptyScene } from "./empty.js";

/** Leaves space for a focus outline. */
const MARGIN = 3;

export interface WorkScene extends Scene {
  readonly layout: WorkLayout;
}

/** Open issues, grouped by person. With `expandTo` it shows that much of each issue, and may outgrow the canvas. */
export function workmap(report: Report, canvas: Canvas, expandTo?: "number" | "title"): WorkScene {
  const all = groupByPerson(report);
  const shown = all.filter((one) => !canvas.hidden.includes(seriesOf(one).key));
  const size = { width: canvas.width - 2 * MARGIN, height: canvas.height - 2 * MARGIN };
  const layout = expandTo ? expandWork(shown, size.width, expandTo) : fitWork(shown, size);
  const none = `No open issues${hasCarriedOver(report) ? ": what was unfinished has been carried over" : ""}`;
  if (!all.length) return { ...emptyScene(canvas, none), layout };

  const { nodes, series } = compose([workGroups(layout, report), subIssueLinks(layout)], canvas);
  const { upcoming, totals, unit } = report;
  const open = formatAmount(upcoming.length, "open issues");
  const left = unit === "points" ? `${formatAmount(totals.remaining, unit)} in ${open}` : open;
  const drawn = new Set(layout.groups.flatMap(({ cells }) => cells.map(({ issue }) => issue))).size;
  const isCut = drawn < new Set(shown.flatMap(({ issues }) => issues)).size;
  const isSized = upcoming.some(({ size }) => size !== null);
  const people = all.filter(({ key }) => key !== NOBODY).length;
  const unassigned = upcoming.filter(({ assignees }) => !assignees.length).length;
  const holders = `${people} ${people === 1 ? "person" : "people"}, ${formatNumber(unassigned)} unassigned`;
  const map = group("map", nodes, { transform: `translate(${MARGIN} ${MARGIN})` });
  return {
    layout: { ...layout, height: layout.height + 2 * MARGIN },
    nodes: shown.length && !layout.groups.length ? emptyScene(canvas, left).nodes : [map],
    series: [...new Set(all.map(seriesOf).reverse()), ...series],
    summary: `Work map of ${report.milestone.title}: ${left}, ${holders}.`,
    caption: `${left}${isCut ? `, ${formatNumber(drawn)} drawn` : ""}${isSized ? ", sized by points" : ""}`,
  };
}
