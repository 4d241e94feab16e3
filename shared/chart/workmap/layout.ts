import { greatest, max, range, sum } from "d3-array";
import { issueName, keyOfIssue } from "../../issue-key.js";
import type { Issue } from "../../report/types.js";
import { textWidth } from "../text.js";
import { mergeLast, type WorkGroup } from "./groups.js";

const HEADING_HEIGHT = 19;
/** More than this makes an image large and a page slow. */
export const MAX_DRAWN_ISSUES = 1000;
const MIN_GROUP_WIDTH = 144;
const GAP_X = 14;
const GAP_Y = 5;
/** Spare height goes between the rows of groups, up to this much each. */
const MAX_GAP_Y = 18;

/** How an issue is drawn: a dot, and perhaps text beside it, in a cell of this size. */
export interface CellStyle {
  readonly text: "title" | "number" | "none";
  readonly width: number;
  readonly height: number;
}

interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Box extends Size {
  /** Unique in the map, and the same from one layout to the next. */
  readonly id: string;
  readonly x: number;
  readonly y: number;
}

export interface Cell extends Box {
  readonly issue: Issue;
}

/** The box is that of the group's heading. */
export interface PlacedGroup extends Box {
  readonly group: WorkGroup;
  readonly cells: readonly Cell[];
}

export interface WorkLayout {
  readonly style: CellStyle;
  readonly groups: readonly PlacedGroup[];
  readonly height: number;
}

/** Groups side by side, each over a whole number of the grid's columns. */
interface Shelf {
  readonly spans: readonly number[];
  /** The rows of cells in its tallest group. */
  readonly rows: number;
}

const WIDE_TITLES: CellStyle = { text: "title", width: 280, height: 26 };
const SMALLEST_DOTS: CellStyle = { text: "none", width: 9, height: 9 };

/** From the most detailed to the most compact. */
function cellStyles(groups: readonly WorkGroup[]): CellStyle[] {
  const numberWidth = max(groups, ({ issues }) => max(issues, (issue) => textWidth(issueName(issue, issue.repo)))) ?? 0;
  return [
    WIDE_TITLES,
    { text: "title", width: 220, height: 22 },
    { text: "title", width: 170, height: 18 },
    ...[24, 19, 15].map((height): CellStyle => ({ text: "number", width: height + numberWidth + 6, height })),
    ...[22, 18, 15, 13, 11].map((side): CellStyle => ({ text: "none", width: side, height: side })),
    SMALLEST_DOTS,
  ];
}

/**
 * Lays the groups out within a size, in as much detail as fits. If even the smallest dots do not, it leaves out the
 * smallest issues of the largest groups, and merges the least loaded people into one group. In a size too small
 * for two headings, the layout has no group.
 */
export function fitWork(groups: readonly WorkGroup[], size: Size): WorkLayout {
  const maxGroups = Math.ceil(size.width / MIN_GROUP_WIDTH) * Math.floor(size.height / HEADING_HEIGHT);
  for (const style of groups.length <= maxGroups ? cellStyles(groups) : []) {
    const layout = tryLayout(groups, style, size, MAX_DRAWN_ISSUES);
    if (layout) return layout;
  }
  // Dots get up to half of the area, and headings the rest.
  const maxIssues = Math.min(MAX_DRAWN_ISSUES, (size.width * size.height) / 2 / SMALLEST_DOTS.width ** 2);
  for (const limit of [maxIssues, maxIssues / 4, 0]) {
    for (let count = Math.min(groups.length, maxGroups); count >= Math.min(2, groups.length); count--) {
      const layout = tryLayout(mergeLast(groups, count), SMALLEST_DOTS, size, limit);
      if (layout) return layout;
    }
  }
  return { style: SMALLEST_DOTS, groups: [], height: 0 };
}

/** Lays out every group with issue numbers or titles, however high that gets. */
export function expandWork(groups: readonly WorkGroup[], width: number, text: "number" | "title"): WorkLayout {
  const style = cellStyles(groups).find((one) => one.text === text) as CellStyle;
  return tryLayout(groups, style, { width, height: Number.POSITIVE_INFINITY }, MAX_DRAWN_ISSUES) as WorkLayout;
}

/** Undefined if the groups do not fit. */
function tryLayout(
  groups: readonly WorkGroup[],
  style: CellStyle,
  { width, height }: Size,
  maxIssues: number,
): WorkLayout | undefined {
  const columns = Math.max(1, Math.floor((width + GAP_X) / (Math.max(MIN_GROUP_WIDTH, style.width) + GAP_X)));
  const step = (width + GAP_X) / columns;
  const cellsPerRow = (span: number): number => Math.max(1, Math.floor((span * step - GAP_X) / style.width));
  const heightOf = ({ rows }: Shelf): number => HEADING_HEIGHT + rows * style.height;
  const counts = limitCounts(
    groups.map(({ issues }) => issues.length),
    maxIssues,
  );
  const shelves = packShelves(counts, { columns, cellsPerRow, heightOf });
  const spare = height - sum(shelves, heightOf);
  const gap = Math.min(MAX_GAP_Y, spare / Math.max(1, shelves.length - 1));
  if (spare < 0 || (shelves.length > 1 && gap < GAP_Y)) return undefined;

  const placed: PlacedGroup[] = [];
  let y = 0;
  for (const shelf of shelves) {
    let x = 0;
    for (const span of shelf.spans) {
      const group = groups[placed.length] as WorkGroup;
      const issues = group.issues.slice(0, counts[placed.length]);
      const heading = { id: `@${group.key}`, x, y, width: span * step - GAP_X, height: HEADING_HEIGHT };
      // Titles use all the rows of their shelf, which leaves each as wide as it can be.
      const perRow = style.text === "title" ? Math.ceil(issues.length / shelf.rows) : cellsPerRow(span);
      const cellWidth = heading.width / perRow;
      const cells = issues.map((issue, index) => ({
        issue,
        id: group.key === (issue.assignees[0] ?? group.key) ? keyOfIssue(issue) : `${keyOfIssue(issue)}${heading.id}`,
        x: x + (index % perRow) * cellWidth,
        y: y + HEADING_HEIGHT + Math.floor(index / perRow) * style.height,
        width: cellWidth,
        height: style.height,
      }));
      placed.push({ ...heading, group, cells });
      x += span * step;
    }
    y += heightOf(shelf) + gap;
  }
  return { style, groups: placed, height: y - gap };
}

/** Lowers the largest counts to one limit, so that all add up to at most `total`. */
function limitCounts(counts: readonly number[], total: number): number[] {
  let limit = Math.min(max(counts) ?? 0, Math.floor(total));
  while (sum(counts, (count) => Math.min(count, limit)) > total) limit--;
  return counts.map((count) => Math.min(count, limit));
}

interface Grid {
  readonly columns: number;
  cellsPerRow(span: number): number;
  heightOf(shelf: Shelf): number;
}

/** Cuts the groups, in their order, into the shelves of least total height. `counts` has each group's cells. */
function packShelves(counts: readonly number[], grid: Grid): Shelf[] {
  // Dynamic programming from the end: `best[start]` is the best packing of the groups from `start` on.
  const best = [...counts, 0].map(() => ({ height: 0, shelves: [] as Shelf[] }));
  for (let start = counts.length - 1; start >= 0; start--) {
    const options = range(Math.min(counts.length, start + grid.columns), start, -1).map((end) => {
      const shelf = shareColumns(counts.slice(start, end), grid);
      const rest = best[end] as (typeof best)[number];
      return { shelf, rest, height: grid.heightOf(shelf) + GAP_Y + rest.height };
    });
    const { shelf, rest, height } = options.reduce((a, b) => (b.height < a.height ? b : a));
    best[start] = { height, shelves: [shelf, ...rest.shelves] };
  }
  return best[0]?.shelves ?? [];
}

/** Gives each group one column, and then each spare column to the group with most rows, if it has several. */
function shareColumns(counts: readonly number[], { columns, cellsPerRow }: Grid): Shelf {
  const groups = counts.map((count) => ({ count, span: 1 }));
  const rowsOf = ({ count, span }: (typeof groups)[number]): number => count / cellsPerRow(span);
  for (let spare = columns - groups.length; spare > 0; spare--) {
    const crowded = greatest(groups, rowsOf);
    if (crowded && rowsOf(crowded) > 1) crowded.span++;
  }
  return { spans: groups.map(({ span }) => span), rows: Math.ceil(max(groups, rowsOf) ?? 0) };
}
