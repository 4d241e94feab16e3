import type { Report } from "../../shared/report/types.js";
import { percentDone, type ShownStatus, shownStatus, wholePercent } from "../../shared/report/wording.js";
import type { MilestoneSummary } from "../../shared/snapshot/types.js";
import { byUrgency } from "../data/milestone-order.js";

export interface Row {
  readonly repo: string;
  readonly milestone: MilestoneSummary;
  readonly report?: Report;
  /** Says why the row has no Report, or why its Report may be wrong. */
  readonly note?: string;
}

export const SORT_KEYS = ["due", "milestone", "repo", "progress", "status"] as const;
export type SortKey = (typeof SORT_KEYS)[number];

const WORST_FIRST: ShownStatus[] = ["late", "at-risk", "carried-over", "on-track", "unknown", "done", "empty"];

export const pathOf = ({ repo, milestone }: Row): string => `${repo}/${milestone.number}`;

/** Until a row has its Report, GitHub's own counters stand in. */
export function progressOf({ report, milestone: { openItems, closedItems } }: Row): number {
  return report
    ? (percentDone(report) ?? 0)
    : wholePercent((100 * closedItems) / (openItems + closedItems || 1), openItems);
}

const byText = (a: string, b: string): number => a.localeCompare(b, "en", { numeric: true });
const rank = ({ report }: Row): number => (report ? WORST_FIRST.indexOf(shownStatus(report)) : WORST_FIRST.length);

const ORDERS: Readonly<Record<SortKey, (a: Row, b: Row) => number>> = {
  due: (a, b) => byUrgency(a.milestone, b.milestone),
  milestone: (a, b) => byText(a.milestone.title, b.milestone.title),
  repo: (a, b) => byText(a.repo, b.repo),
  progress: (a, b) => progressOf(a) - progressOf(b),
  status: (a, b) => rank(a) - rank(b),
};

export function sortRows(rows: readonly Row[], key: SortKey, reversed: boolean): Row[] {
  return [...rows].sort((a, b) => (reversed ? -1 : 1) * (ORDERS[key](a, b) || ORDERS.due(a, b)));
}

/** The milestones of other repos that have this row's title, open or closed. */
export function withSameTitle(row: Row, all: readonly Row[]): Row[] {
  const title = ({ milestone }: Row): string => milestone.title.trim().toLowerCase();
  return all.filter((other) => other.repo !== row.repo && title(other) === title(row));
}
