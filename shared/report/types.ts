import type { Day } from "../calendar/day.js";
import type { Heat, Outlook } from "../forecast/types.js";
import type { Warning } from "../snapshot/types.js";

/** The state at the end of a day, and what moved during it. Amounts are in the Report's unit. */
export interface BurndownDay {
  date: Day;
  working: boolean;
  scope: number;
  done: number;
  remaining: number;
  /** The part of `remaining` that has an assignee. */
  assigned: number;
  /** Work closed as not planned, duplicate or unmerged. It is no part of `scope`. */
  dropped: number;
  /** Work finished during the day, less work reopened. Issues that joined already closed are not in it. */
  velocity: number;
  /** Open work that joined or grew during the day; on the first day, all that it began with. */
  added: number;
  /** Open work that left, was dropped or shrank. `remaining` = the day before's + added - removed - velocity. */
  removed: number;
}

export interface Issue {
  repo: string;
  number: number;
  title: string;
  url: string;
  /** Its points by its labels, or null when it has none. */
  size: number | null;
  labels: string[];
  assignees: string[];
  /** `removed` means that it has left the milestone. */
  state: "open" | "done" | "dropped" | "removed";
  pullRequest: boolean;
  /** The number of its parent issue in the same repo. */
  parent: number | null;
}

/** `delta` is the change in scope; for `reopened`, the work given back. */
export interface Change {
  date: Day;
  repo: string;
  issue: number;
  kind: "added" | "removed" | "dropped" | "resized" | "reopened";
  delta: number;
}

/** An issue finished while in the milestone, with its weight and its assignees at that moment. */
export interface Close {
  date: Day;
  repo: string;
  issue: number;
  amount: number;
  assignees: string[];
}

export interface Person {
  /** Null stands for unassigned. */
  login: string | null;
  avatarUrl: string | null;
  open: number;
  closed: number;
  /** From 0 to 100, in the Report's unit. */
  percent: number;
}

export interface Label {
  name: string;
  /** Six hex digits. */
  color: string | null;
  /** Its points, if it is a size label. */
  size: number | null;
}

/** All that counting gives: a Report without what is forecast. */
export interface Burndown {
  repo: string;
  milestone: {
    number: number;
    title: string;
    state: "open" | "closed";
    start: Day;
    due: Day | null;
    closed: Day | null;
    url: string;
  };
  timeZone: string;
  /** ISO weekday numbers. With `holidays`, they say which days after the last row are working days. */
  offDays: number[];
  holidays: string[];
  unit: "points" | "issues";
  today: Day;
  fetchedAt: string;
  stale: boolean;
  /** Empty when the start is after today. */
  days: BurndownDay[];
  /** From the start to the due day; empty without a due date. */
  ideal: { date: Day; remaining: number }[];
  workingDaysLeft: number | null;
  /** As things stand now: the first three in the unit, the last two in issues. */
  totals: { scope: number; done: number; remaining: number; open: number; closed: number };
  people: Person[];
  /** Every issue that has been counted, whether or not it still is. */
  issues: Issue[];
  labels: Label[];
  /** Open issues, largest first. */
  upcoming: Issue[];
  closedToday: Issue[];
  /** In order of time, as are `closes`. */
  changes: Change[];
  closes: Close[];
  history: { complete: boolean; loading: boolean; progress: number };
  warnings: Warning[];
}

export interface ReportDay extends BurndownDay {
  heat: Heat;
}

export interface Report extends Omit<Burndown, "days">, Outlook {
  days: ReportDay[];
}
