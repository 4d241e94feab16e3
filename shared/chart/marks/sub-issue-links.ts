import { keyOfIssue } from "../../issue-key.js";
import type { Mark } from "../mark.js";
import { round } from "../numbers.js";
import { color } from "../palette.js";
import type { Series } from "../scene.js";
import { type Point, path, stroke } from "../shapes.js";
import type { WorkLayout } from "../workmap/layout.js";
import { dotCentre } from "./work-groups.js";

const SUB_ISSUES: Series = { key: "sub-issues", label: "Sub-issue link", paint: stroke(color("forecast"), 1, "4 3") };

/** More links than this are drawn faintly, so that they do not hide the issues. */
const MAX_STRONG_LINKS = 5;

/** A curve from each sub-issue on the work map to its parent. */
export function subIssueLinks({ groups }: WorkLayout): Mark {
  const cells = new Map(groups.flatMap((group) => group.cells).map((cell) => [keyOfIssue(cell.issue), cell]));
  const curves = [...cells.values()].flatMap((child) => {
    const { repo, parent } = child.issue;
    const target = parent && cells.get(keyOfIssue({ repo, number: parent }));
    return target ? [curve(dotCentre(child), dotCentre(target))] : [];
  });
  if (!curves.length) return {};
  const paint = { ...SUB_ISSUES.paint, opacity: curves.length > MAX_STRONG_LINKS ? 0.25 : 0.7 };
  return { legend: [SUB_ISSUES], nodes: { lines: [path(SUB_ISSUES.key, curves.join(""), paint)] } };
}

/** A straight link would run through every dot in its row, and seem to end at any of them. */
function curve([x0, y0]: Point, [x1, y1]: Point): string {
  const bend = Math.min(0.2, 16 / Math.hypot(x1 - x0, y1 - y0));
  const control = [(x0 + x1) / 2 + (y1 - y0) * bend, (y0 + y1) / 2 - (x1 - x0) * bend];
  return `M${x0} ${y0}Q${control.map(round).join(" ")} ${x1} ${y1}`;
}
