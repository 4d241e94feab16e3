import { node } from "../../shared/chart/node.js";
import { pointsOf } from "../../shared/chart/workmap/groups.js";
import type { Cell, PlacedGroup } from "../../shared/chart/workmap/layout.js";
import { issueName } from "../../shared/issue-key.js";
import { formatAmount } from "../../shared/report/wording.js";
import { renderNodes } from "./render.js";
import type { TooltipRow } from "./tooltip.js";

/** What can be pointed at on the work map: an issue, or the heading of a group. */
export type MapItem = Cell | PlacedGroup;

export function nameOf(item: MapItem): string {
  return "issue" in item ? `${issueName(item.issue, item.issue.repo)} ${item.issue.title}` : item.group.name;
}

export function detailRows(item: MapItem): TooltipRow[] {
  const points = pointsOf("issue" in item ? [item.issue] : item.group.issues);
  const inPoints = (label: string, amount: number | null): TooltipRow => ({
    label,
    value: amount ? formatAmount(amount, "points") : "",
  });
  const rows =
    "issue" in item
      ? [
          inPoints("Size", item.issue.size),
          inPoints("Less its sub-issues", points === item.issue.size ? null : points),
          { label: "Assigned to", value: item.issue.assignees.join(", ") || "nobody" },
          { label: "Part of", value: item.issue.parent ? issueName({ number: item.issue.parent }) : "" },
          { label: "Status", value: item.issue.status ?? "" },
        ]
      : [{ label: "Open", value: formatAmount(item.group.issues.length, "issues") }, inPoints("Size", points)];
  return rows.filter(({ value }) => value);
}

/** Fills the card of a selected item. Unlike a tooltip the card stays, so its link can be followed. */
export function renderCard(card: HTMLElement, item: MapItem): void {
  const { url = "", labels = [] } = "issue" in item ? item.issue : {};
  const link = { class: "bl-heading", href: url, target: "_blank", rel: "noopener noreferrer" };
  const rows = [...detailRows(item), ...(labels.length ? [{ label: "Labels", value: labels.join(", ") }] : [])];
  renderNodes(card, [
    /^https?:\/\//.test(url) ? node("a", link, nameOf(item)) : node("strong", { class: "bl-heading" }, nameOf(item)),
    ...rows.map(({ label, value = "" }) => node("div", {}, [node("span", {}, `${label} `), node("b", {}, value)])),
  ]);
}
