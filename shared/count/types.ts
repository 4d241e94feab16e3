import type { Day } from "../calendar/day.js";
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
  /** Work that has left unfinished at the end. It is no part of `scope`. */
  carriedOver: number;
  /** Work finished during the day, less work reopened. Issues that joined already closed are not in it. */
  velocity: number;
  /** Open work that joined or grew during the day; on the first day, all that it began with. */
  added: number;
  /** Open work that left, was dropped or shrank. `remaining` = the day before's + added - removed - velocity. */
  removed: number;
  /** Only in a project with statuses: `remaining` split by the Report's `statuses`. What is left over has none. */
  byStatus?: number[];
}

export interface Issue {
  /** For a project's draft or hidden item, the project's name. */
  repo: string;
  /** Negative for a draft or a hidden item, where it only tells them apart. */
  number: number;
  draft?: true;
  /** An item that the viewer or the token may not see. It has no title, labels or assignees. */
  hidden?: true;
  /** Only in a project with statuses. */
  status?: string | null;
  title: string;
  url: string;
  /** Its points by its labels or the size field, or null when it has none. */
  size: number | null;
  labels: string[];
  assignees: string[];
  /** `removed` means that it has left the milestone. */
  state: "open" | "done" | "dropped" | "removed";
  pullRequest: boolean;
  /** The number of its parent issue in the same repo. */
  parent: number | null;
  /** How many open issues block it, by GitHub's issue dependencies. They have no history, so it is 0 for a past day. */
  blockedBy: number;
  /** What it counts for in the Report's unit; for one that left, what it counted for then. */
  weight: number;
  /** It counts in points, and neither it nor its parent or sub-issues have a size. */
  unsized: boolean;
  /** Its part in the Report's `review`. Null if it has none, as for work that was finished before the start. */
  review: IssueReview | null;
  /** The day on which it last joined. */
  joined: Day;
  /** How many of the sprints in `velocity` carried it over. */
  timesCarried: number;
  /** The title of the milestone that it went to, if it has left for one. */
  movedTo: string | null;
}

export interface IssueReview {
  entry: "committed" | "added";
  /** Its weight at entry. */
  amount: number;
  resized: number;
  /** `amount + resized` counts towards this figure. */
  outcome: "removed" | "done" | "carriedOver" | "open";
}

/** Where the work went: `committed + added + resized - removed = done + carriedOver + open`. */
export interface Review {
  /** The scope at the end of the first working day. */
  committed: number;
  added: number;
  resized: number;
  removed: number;
  done: number;
  /** Work that left unfinished at the end. */
  carriedOver: number;
  open: number;
}

/** The 15th, 50th and 85th percentile of an amount. */
export interface Range {
  low: number;
  likely: number;
  high: number;
}

export interface PlanName {
  /** For an iteration, its place in order. */
  number: number;
  /** Only in a project: the iteration's id, or `all`. */
  id?: string;
  title: string;
}

export interface Velocity {
  /** Earlier sprints of the same series, oldest first. */
  sprints: (PlanName & { start: Day; due: Day; review: Review; carryOverUnknown?: true })[];
  /** What the last six did by their due days, scaled to this sprint's working days. */
  usual: Range | null;
}

export type StartSource = "setting" | "description" | "title" | "cadence" | "created" | "iteration";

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
  /** Issues that were theirs when they were carried over. */
  carriedOver: number;
  /** Their open work, in the Report's unit. */
  remaining: number;
  /** The share of their work that is done, from 0 to 100, in the Report's unit. Carry-over counts as not done. */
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
  milestone: PlanName & {
    state: "open" | "closed";
    kind: "sprint" | "release";
    start: Day;
    startSource: StartSource;
    due: Day | null;
    closed: Day | null;
    url: string;
    /** The milestones before and after it in its series. */
    previous: PlanName | null;
    next: PlanName | null;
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
  /** The figures to show people: `totals`, with the work that left at the end put back. */
  progress: { scope: number; done: number; carriedOver: number; percent: number };
  review: Review;
  /** Set for an iteration that ended before its project was first read. Only what stayed in it is known, so no figure is a share of the whole. */
  carryOverUnknown?: true;
  /** Only in a project with statuses: their names, in the board's order. */
  statuses?: string[];
  velocity: Velocity;
  /** The issues that the `without` setting left out. If there are any, the Report is a what-if. */
  without: Issue[];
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
  /** `recordedFrom` is the day on which a project was first read, if that was after the plan's start. */
  history: { complete: boolean; loading: boolean; progress: number; recordedFrom?: Day };
  warnings: Warning[];
}
