import type { Day } from "../calendar/day.js";
import { issueKey, keyOfIssue } from "../issue-key.js";
import type { Issue, Report } from "../report/types.js";
import { changeName, changesBetween, type WorkChange } from "../sprint/changes.js";

/** The issues that one kind of thing happened to, such as "closed" or "carried over", with the largest first. */
export interface ChangeGroup {
  readonly name: string;
  readonly entries: readonly { readonly issue: Issue; readonly amount: number }[];
}

/** A Report dates a change only by its day, so a digest records which of that day's changes it has covered. */
export const changeId = ({ date, kind, repo, issue, delta }: WorkChange): string =>
  `${date} ${kind} ${issueKey(repo, issue)}${kind === "resized" ? ` ${delta}` : ""}`;

/** Whether a change still holds. An issue that was closed and then reopened must not be listed as done. */
const STILL_HOLDS: Readonly<Record<WorkChange["kind"], (issue: Issue) => boolean>> = {
  closed: ({ state }) => state === "done" || state === "removed",
  reopened: ({ state }) => state === "open",
  added: ({ state }) => state === "open" || state === "done",
  // Finished work that leaves at the end stays done.
  removed: ({ state, review }) => state === "removed" && review?.outcome !== "done",
  dropped: ({ state }) => state === "dropped",
  resized: ({ state }) => state === "open" || state === "done",
};

/** What has changed from the beginning of `first`, apart from the changes in `covered`. */
export function changesSince(report: Report, first: Day, covered: readonly string[]): ChangeGroup[] {
  const skips = new Map<string, number>();
  for (const id of covered) skips.set(id, (skips.get(id) ?? 0) + 1);
  const changes = changesBetween(report, first, report.today).filter((change) => {
    const left = skips.get(changeId(change)) ?? 0;
    skips.set(changeId(change), left - 1);
    return left <= 0;
  });

  const joins = new Map<string, number>();
  for (const { kind, repo, issue } of changes) {
    const key = issueKey(repo, issue);
    joins.set(key, (joins.get(key) ?? 0) + Number(kind === "added") - Number(kind === "removed"));
  }
  const issues = new Map(report.issues.map((issue) => [keyOfIssue(issue), issue]));
  const groups = new Map<string, Map<Issue, number>>();
  for (const change of changes) {
    const { kind, delta } = change;
    const key = issueKey(change.repo, change.issue);
    const issue = issues.get(key);
    const isUndone = (kind === "added" || kind === "removed") && joins.get(key) === 0;
    if (!issue || isUndone || !STILL_HOLDS[kind](issue)) continue;
    const name = changeName(change, report);
    const amounts = groups.get(name) ?? new Map<Issue, number>();
    groups.set(name, amounts.set(issue, kind === "resized" ? (amounts.get(issue) ?? 0) + delta : Math.abs(delta)));
  }
  return [...groups]
    .map(([name, amounts]) => ({
      name,
      entries: [...amounts]
        .map(([issue, amount]) => ({ issue, amount }))
        .filter(({ amount }) => name !== "resized" || amount !== 0)
        .sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount)),
    }))
    .filter(({ entries }) => entries.length > 0);
}
