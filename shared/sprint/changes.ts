import { type Day, dayFromNumber, dayNumber } from "../calendar/day.js";
import { workCalendar } from "../calendar/work-calendar.js";
import type { Change, Issue, Report } from "../report/types.js";

/** Anything that changed the remaining work: a scope change, or a close. */
export type WorkChange = Omit<Change, "kind"> & { kind: Change["kind"] | "closed" };

const KINDS: readonly WorkChange["kind"][] = ["closed", "reopened", "added", "removed", "dropped", "resized"];
const LONGEST_BREAK_DAYS = 366;

/** The last working day before today: on a Monday, Friday. */
export function lastWorkingDay(report: Report): Day {
  const yesterday = dayNumber(report.today) - 1;
  return dayFromNumber(workCalendar(report).lastWorkingDay(yesterday - LONGEST_BREAK_DAYS, yesterday));
}

/** What changed from the beginning of `first` through `last`, by kind and then by time. */
export function changesBetween({ closes, changes }: Report, first: Day, last: Day): WorkChange[] {
  const isWithin = ({ date }: { date: Day }): boolean => first <= date && date <= last;
  return [
    ...closes.filter(isWithin).map((close): WorkChange => ({ ...close, kind: "closed", delta: -close.amount })),
    ...changes.filter(isWithin),
  ].sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
}

export const issueOf = (change: WorkChange, { issues }: Report): Issue | undefined =>
  issues.find(({ number, repo }) => number === change.issue && repo === change.repo);

/** Its kind, but an issue's last leaving is called carry-over if that is what it was. */
export function changeName(change: WorkChange, report: Report): string {
  const issue = change.kind === "removed" ? issueOf(change, report) : undefined;
  return issue?.review?.outcome === "carriedOver" && change.date >= issue.joined ? "carried over" : change.kind;
}
