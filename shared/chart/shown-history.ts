import type { Day } from "../calendar/day.js";
import { issueKey } from "../issue-key.js";
import type { Change, Report, ReportDay } from "../report/types.js";

/** An ended sprint's chart leaves out its last days if more than this many passed with no change. */
const MAX_IDLE_DAYS = 7;

export interface ShownReport extends Report {
  /** Each issue that was carried over, on the day that it left, or else on the last day shown. */
  readonly carried: readonly Pick<Change, "date" | "repo" | "issue">[];
}

/**
 * A Report's rows as charts show them. Work that left at the end is put back, as it is in `progress`: `scope` includes
 * `carriedOver`, what was finished stays `done`, and neither's leaving is among the `changes`.
 */
export function shownHistory(report: Report): ShownReport {
  const { issues, progress, totals } = report;
  const gone = issues.filter(({ state, review }) => state === "removed" && review && review.outcome !== "removed");
  // Of an issue's removals, the last overwrites the others.
  const removals = new Map(
    report.changes
      .filter(({ kind }) => kind === "removed")
      .map((change) => [issueKey(change.repo, change.issue), change]),
  );
  const leavings = new Set<Change | undefined>();
  const finishedLeft = new Map<Day | undefined, number>();
  const carried: { date?: Day; repo: string; issue: number }[] = [];
  for (const { repo, number: issue, review, weight } of gone) {
    const leaving = removals.get(issueKey(repo, issue));
    const date = leaving?.date;
    leavings.add(leaving);
    if (review?.outcome === "done") finishedLeft.set(date, (finishedLeft.get(date) ?? 0) + weight);
    else carried.push({ date, repo, issue });
  }

  let putBack = 0;
  const rows = report.days.map((row) => {
    putBack += finishedLeft.get(row.date) ?? 0;
    const extra = putBack + row.carriedOver;
    return extra ? { ...row, done: row.done + putBack, scope: row.scope + extra } : row;
  });
  const days = withoutIdleEnd(rows, report);
  const last = days.at(-1);
  // Leftovers are often moved after the milestone is closed, and so after its last row.
  if (last && gone.length) {
    const { scope, done, carriedOver } = progress;
    const { remaining } = totals;
    days[days.length - 1] = {
      ...last,
      scope,
      done,
      carriedOver,
      remaining,
      assigned: Math.min(last.assigned, remaining),
    };
  }
  const end = last?.date ?? "";
  return {
    ...report,
    days,
    changes: report.changes.filter((change) => !leavings.has(change)),
    carried: carried.map(({ date, ...issue }) => ({ ...issue, date: date && date < end ? date : end })),
  };
}

/** A sprint that nobody closes has rows up to today, which would squeeze its own days into a corner. */
function withoutIdleEnd(rows: ReportDay[], { milestone: { kind, due }, closes }: Report): ReportDay[] {
  const busyUntil = closes.at(-1)?.date ?? "";
  const lastBusy = rows.findLastIndex(({ date, scope, done }, index) => {
    const before = rows[index - 1];
    return !due || date <= due || date <= busyUntil || scope !== before?.scope || done !== before.done;
  });
  return kind === "sprint" && rows.length - 1 - lastBusy > MAX_IDLE_DAYS ? rows.slice(0, lastBusy + 1) : rows;
}
