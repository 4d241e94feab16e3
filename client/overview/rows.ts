import type { Figures, OverviewRow } from "../../shared/overview/types.js";
import { formatAmount, type ShownStatus, wholePercent } from "../../shared/report/wording.js";
import { planSelector } from "../../shared/snapshot/plan-id.js";
import type { MilestoneSummary } from "../../shared/snapshot/types.js";
import { nounsOfRows } from "./names.js";

export interface Row {
  readonly repo: string;
  /** A server's rows are all open, and lack GitHub's counters. */
  readonly milestone: OverviewRow["milestone"] & Partial<MilestoneSummary>;
  readonly figures?: Figures;
  /** Its figures are those of an earlier day. */
  readonly isEarlier?: boolean;
  /** A server has yet to read its figures, or to read them again. */
  readonly isWaiting?: boolean;
  readonly resting?: "Dormant" | "Archived";
  /** Says why the row has no figures, or why they may be wrong. */
  readonly note?: string;
}

/** Says why a repo, or an `owner/*`, has no rows. */
export interface RepoNote {
  readonly name: string;
  readonly text: string;
  /** Whether the repo's own page is worth a link. */
  readonly linked?: boolean;
}

export const SORT_KEYS = ["due", "milestone", "repo", "progress", "status"] as const;
export type SortKey = (typeof SORT_KEYS)[number];

export interface Order {
  readonly sort: SortKey;
  readonly reversed: boolean;
}

const WORST_FIRST: ShownStatus[] = ["late", "at-risk", "carried-over", "on-track", "unknown", "done", "empty"];
/** "Sprint 14" in hundreds of repos is no shared plan, and one page could not load them all. */
const MAX_COMBINED = 20;

export const planOf = ({ milestone }: Row): string | number => planSelector(milestone);
export const pathOf = (row: Row): string => `${row.repo}/${planOf(row)}`;
export const isClosed = ({ milestone }: Row): boolean => milestone.state === "closed";

/** "9 open milestones". A project's iterations are not milestones. */
export const countRows = (rows: readonly Row[], withClosed: boolean): string =>
  formatAmount(rows.length, `${withClosed ? "" : "open "}${nounsOfRows(rows).plan}s`);

/** Until a row has its figures, GitHub's own counters stand in where it has them. */
export function progressOf({ figures, milestone: { openItems, closedItems = 0 } }: Row): number | null {
  if (figures) return figures.percent;
  return openItems === undefined ? null : wholePercent((100 * closedItems) / (openItems + closedItems || 1), openItems);
}

export const byText = new Intl.Collator("en", { numeric: true }).compare;

export const severityOf = ({ figures }: Row): number =>
  figures ? WORST_FIRST.indexOf(figures.shownStatus) : WORST_FIRST.length;

/** Open plans by due date, undated ones after them; then closed ones, latest first. */
function byDue(a: Row, b: Row): number {
  if (isClosed(a) !== isClosed(b)) return isClosed(a) ? 1 : -1;
  const [x, y] = isClosed(a)
    ? [`${b.milestone.closedAt}`, `${a.milestone.closedAt}`]
    : [a.milestone.due ?? "9", b.milestone.due ?? "9"];
  return Number(x > y) - Number(x < y) || a.milestone.number - b.milestone.number || byText(a.repo, b.repo);
}

const ORDERS: Readonly<Record<SortKey, (a: Row, b: Row) => number>> = {
  due: byDue,
  milestone: (a, b) => byText(a.milestone.title, b.milestone.title),
  repo: (a, b) => byText(a.repo, b.repo),
  progress: (a, b) => (progressOf(a) ?? -1) - (progressOf(b) ?? -1),
  status: (a, b) => severityOf(a) - severityOf(b),
};

export function sortRows(rows: readonly Row[], { sort, reversed }: Order): Row[] {
  // Rows that have nothing to sort by yet stay at the end, whichever way the others run.
  const isUnknown = (row: Row): number =>
    Number(sort === "status" ? !row.figures : sort === "progress" && progressOf(row) === null);
  return [...rows].sort(
    (a, b) => isUnknown(a) - isUnknown(b) || (reversed ? -1 : 1) * (ORDERS[sort](a, b) || byDue(a, b)),
  );
}

/** Returns a function that gives the paths of other repos' milestones that have a row's title. */
export function sameTitleFinder(all: readonly Row[]): (row: Row) => string[] {
  const titleOf = ({ milestone }: Row): string => milestone.title.trim().toLowerCase();
  const groups = new Map<string, Row[]>();
  for (const row of all) {
    if (row.milestone.id) continue;
    const group = groups.get(titleOf(row)) ?? [];
    groups.set(titleOf(row), group);
    group.push(row);
  }
  return (row) => {
    const group = (!row.milestone.id && groups.get(titleOf(row))) || [];
    return group.length > MAX_COMBINED ? [] : group.filter(({ repo }) => repo !== row.repo).map(pathOf);
  };
}
