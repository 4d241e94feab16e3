import { max } from "d3-array";
import { issueName } from "../../issue-key.js";
import type { Issue, Report } from "../../report/types.js";
import { formatAmount } from "../../report/wording.js";
import { NOBODY } from "../../view/view.js";
import { HALO } from "../labels.js";
import type { Mark } from "../mark.js";
import { type ChartNode, group, node } from "../node.js";
import { round } from "../numbers.js";
import { color } from "../palette.js";
import type { Series } from "../scene.js";
import { dot, type Point, path, stroke } from "../shapes.js";
import { BOLD_FACTOR, fitText, textWidth } from "../text.js";
import { pointsOf, type WorkGroup } from "../workmap/groups.js";
import type { Box, Cell, PlacedGroup, WorkLayout } from "../workmap/layout.js";

const CIRCLE_SWATCH = "M5 6a5 5 0 1 0 10 0a5 5 0 1 0-10 0";
/** Filled and hollow, so that they differ without colour. */
const ASSIGNED: Series = {
  key: "assigned",
  label: "Assigned issue",
  paint: { fill: color("accent"), "fill-opacity": 0.75 },
  swatch: CIRCLE_SWATCH,
};
const UNASSIGNED: Series = {
  key: "unassigned",
  label: "Unassigned issue",
  paint: { fill: color("surface"), ...stroke(color("muted"), 1.25) },
  swatch: CIRCLE_SWATCH,
};

const MIN_RADIUS = 2;
/** The size that fills a cell is at least this, so that small issues look small even when there is no large one. */
const MIN_FULL_SIZE = 5;

export const seriesOf = ({ key }: WorkGroup): Series => (key === NOBODY ? UNASSIGNED : ASSIGNED);

export const dotCentre = ({ x, y, height }: Cell): Point => [round(x + height / 2), round(y + height / 2)];

/** The work map's groups: each a heading with a name and totals, over a dot for each issue. */
export function workGroups({ style, groups }: WorkLayout, { upcoming, unit }: Report): Mark {
  const largest = max(upcoming, ({ size }) => size ?? undefined);
  const fullRadius = style.height / 2 - 1;

  /** A dot's area, not its radius, follows the issue's size. */
  function radiusOf({ size }: Issue): number {
    const share = largest === undefined ? 0.5 : (size ?? 0) / Math.max(MIN_FULL_SIZE, largest);
    return Math.max(MIN_RADIUS, fullRadius * Math.sqrt(share));
  }

  function issueNode(cell: Cell, { paint }: Series): ChartNode {
    const { issue, x, y, width, height } = cell;
    const text = `${issueName(issue, issue.repo)}${style.text === "title" ? ` ${issue.title}` : ""}`;
    const position = { x: round(x + height + 2), y: round(y + height / 2 + 4) };
    return group(
      "issue",
      [
        dot(dotCentre(cell), radiusOf(issue), paint),
        style.text !== "none" &&
          node("text", { ...position, ...(style.text === "title" && HALO) }, fitText(text, width - height - 2)),
        pointerTarget(cell),
      ],
      { "data-key": cell.id },
    );
  }

  const nodes = groups.flatMap((placed) => [
    heading(placed, unit),
    ...placed.cells.map((cell) => issueNode(cell, seriesOf(placed.group))),
  ]);
  return { nodes: { points: [group("groups", nodes, { fill: color("text") })] } };
}

/** Ways to write a group's totals, the longest first. */
function totalsOf({ issues }: WorkGroup, unit: Report["unit"]): string[] {
  const count = formatAmount(issues.length, "issues");
  if (unit === "issues" || issues.every(({ size }) => size === null)) return [count];
  const [points, short] = ["points", "pts"].map((word) => formatAmount(pointsOf(issues), word)) as [string, string];
  return [`${points} · ${count}`, points, short];
}

function heading(placed: PlacedGroup, unit: Report["unit"]): ChartNode {
  const { x, y, width, height } = placed;
  const { name } = placed.group;
  const choices = totalsOf(placed.group, unit);
  const widthBeside = (totals: string): number => (width - textWidth(totals) - 6) / BOLD_FACTOR;
  const totals = choices.find((one) => textWidth(name) <= widthBeside(one)) ?? (choices.at(-1) as string);
  return group(
    "person",
    [
      node("text", { x: round(x), y: round(y + 12), ...HALO }, [
        node("tspan", { "font-weight": 600 }, fitText(name, widthBeside(totals))),
        node("tspan", { dx: 2, fill: color("muted") }, ` ${totals}`),
      ]),
      path("rule", `M${round(x)} ${Math.round(y + height) - 2.5}h${round(width)}`, { stroke: color("grid") }),
      pointerTarget(placed),
    ],
    { "data-key": placed.id },
  );
}

/** Makes a whole box answer the pointer, not only what is painted in it. */
function pointerTarget({ x, y, width, height }: Box): ChartNode {
  return node("rect", { x: round(x), y: round(y), width: round(width), height, fill: "none", "pointer-events": "all" });
}
