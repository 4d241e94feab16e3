import { DAY_MS, dayNumber } from "../../shared/calendar/day.js";
import { ownerOf } from "../../shared/github/owner-name.js";
import { isClosed, progressOf, type Row, severityOf } from "./rows.js";

/** The values of the address's `status`, with their buttons' names. */
export const STATUS_FILTERS = {
  all: "All",
  trouble: "In trouble",
  late: "Late",
  "at-risk": "At risk",
  "carried-over": "Carried over",
  "on-track": "On track",
  done: "Done",
  unknown: "No forecast",
} as const;
export type StatusFilter = keyof typeof STATUS_FILTERS;

/** The length of most sprints, so that a running one counts from its first day. */
const TROUBLE_DAYS = 14;

const daysLeft = ({ milestone: { due } }: Row, now: number): number =>
  due ? dayNumber(due) - Math.floor(now / DAY_MS) : Infinity;

export function hasStatus(row: Row, filter: StatusFilter, now: number): boolean {
  const status = row.figures?.shownStatus;
  if (filter === "all") return true;
  if (filter !== "trouble") return status === filter || (filter === "unknown" && status === "empty");
  return (
    (status === "late" || status === "at-risk") && !row.resting && !isClosed(row) && daysLeft(row, now) <= TROUBLE_DAYS
  );
}

/** Each repo's worst plan that is in trouble: late ones first, then those due within a week of today, then the least done. */
export function worstByRepo(rows: readonly Row[], now: number): Row[] {
  const weeksAway = (row: Row): number => Math.floor(Math.abs(daysLeft(row, now)) / 7);
  const done = (row: Row): number => progressOf(row) ?? 0;
  const worst = new Map<string, Row>();
  const inTrouble = rows.filter((row) => hasStatus(row, "trouble", now));
  for (const row of inTrouble.sort(
    (a, b) => severityOf(a) - severityOf(b) || weeksAway(a) - weeksAway(b) || done(a) - done(b),
  )) {
    if (!worst.has(row.repo)) worst.set(row.repo, row);
  }
  return [...worst.values()];
}

/** Returns a function that says whether a text holds every word of the search. */
export function matcher(search: string): (text: string) => boolean {
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  return (text) => words.every((word) => text.toLowerCase().includes(word));
}

/** Whether a list of repos, projects and `owner/*` has this one. */
export const isAmong = (names: readonly string[], repo: string): boolean =>
  names.some((name) => [repo.toLowerCase(), `${ownerOf(repo)}/*`].includes(name.toLowerCase()));
