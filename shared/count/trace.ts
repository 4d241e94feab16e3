import type { SnapshotIssue } from "../snapshot/types.js";
import type { ReportClock } from "./clock.js";
import { Replay, type ReplayRules } from "./replay.js";
import type { Issue } from "./types.js";

/** How an issue stood from one change to the next. */
export interface Moment {
  /** Epoch milliseconds, and the day number that they fall on. */
  readonly at: number;
  readonly day: number;
  readonly state: Issue["state"];
  readonly size: number | null;
  readonly doneAt: number | null;
  readonly isAssigned: boolean;
  /** An index into the Snapshot's `statuses`, or -1. */
  readonly status: number;
  /** Its assignees. Kept only where it finished or left, as nothing else asks for them. */
  readonly logins: string[] | null;
  /** In the Report's unit, as the chart shows it. `weigh` sets this and the next two. */
  weight: number;
  /** The same, but with its first size counted from when it joined. */
  planned: number;
  /** Its parent's size or its sub-issues' sizes account for it, so a weight of 0 does not mean unknown. */
  isCovered: boolean;
}

/** One issue's changes in a plan, up to the cut-off. */
export interface Trace {
  readonly issue: SnapshotIssue;
  /** How the issue stands at the cut-off. */
  readonly end: Replay;
  /** Oldest first, from its first join. Never empty. */
  moments: Moment[];
}

/** Replays issues, and leaves out those that have not joined by the cut-off. */
export function traceIssues(issues: readonly SnapshotIssue[], rules: ReplayRules, clock: ReportClock): Trace[] {
  const traces: Trace[] = [];
  // Each trace gets a copy of just the right length, as an array that has been pushed to keeps room to spare.
  const moments: Moment[] = [];
  for (const issue of issues) {
    const end = new Replay(issue, rules);
    let count = 0;
    let last: Moment | undefined;
    while (end.advance()) {
      const { at, state, size, doneAt, status } = end;
      const isAssigned = end.assignees.length > 0;
      const isSameState = state === (last?.state ?? "removed");
      const isSameWork = size === last?.size && isAssigned === last.isAssigned && status === last.status;
      if (isSameState && (state === "removed" || isSameWork)) continue;
      const day = Math.min(clock.zone.dayOf(at), clock.today);
      const logins = !isSameState && (state === "done" || state === "removed") ? end.logins() : null;
      last = { at, day, state, size, doneAt, isAssigned, status, logins, weight: 0, planned: 0, isCovered: false };
      moments[count++] = last;
    }
    if (last) traces.push({ issue, end, moments: moments.slice(0, count) });
  }
  return traces;
}

export const lastMoment = ({ moments }: Trace): Moment => moments[moments.length - 1] as Moment;

/** Whether an issue that left at this instant was deleted or transferred. */
export const isDeletion = ({ goneAt }: SnapshotIssue, at: number): boolean => goneAt === at / 1000;
