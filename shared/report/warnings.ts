import type { SnapshotData, SnapshotIssue, Warning } from "../snapshot/types.js";
import type { View } from "../view/view.js";
import { plural } from "../words.js";
import type { Burndown, Issue } from "./types.js";

/** What is missing from the history, or had to be guessed. `shown` are the issues that the Report counts. */
export function historyWarnings({ history }: SnapshotData, shown: readonly SnapshotIssue[]): Warning[] {
  if (history.loading) {
    const message = "History is still loading. Until it is in, earlier days are estimated from today's issues.";
    return [{ code: "history_loading", message }, ...history.gaps];
  }
  const guessed = (what: SnapshotIssue["guessed"]): SnapshotIssue[] => shown.filter((issue) => issue.guessed === what);
  const [unjoined, contradicted] = [guessed("join"), guessed("state")];
  return [
    ...history.gaps,
    ...warnIf(
      unjoined.length,
      "guessed_join",
      `No event says when ${naming(unjoined)} joined the milestone. Counted from the issue's creation or the milestone's, whichever is later.`,
    ),
    ...warnIf(
      contradicted.length,
      "missing_events",
      `Events are missing for ${naming(contradicted)}. Today's figures are right, but earlier days may not be.`,
    ),
  ];
}

export interface CountingFacts {
  readonly view: View;
  readonly unit: Burndown["unit"];
  /** The issues in scope now. */
  readonly counted: readonly Issue[];
  readonly pullRequestsLeftOut: number;
  readonly closed: boolean;
  readonly changedAfterClose: number;
}

/** What the figures leave out, or count in a way that could surprise. */
export function countingWarnings(facts: CountingFacts): Warning[] {
  const { view, unit, counted, pullRequestsLeftOut, closed, changedAfterClose } = facts;
  const unsized = unit === "points" ? counted.filter(({ size }) => size === null).length : 0;
  const stillOpen = closed ? counted.filter(({ state }) => state === "open").length : 0;
  const weighty = counted.filter(({ size }) => unit === "issues" || (size ?? view.unsized) > 0);
  const parents = new Set(
    weighty.filter(({ parent }) => parent !== null).map(({ repo, parent }) => `${repo}#${parent}`),
  );
  const countedParents = parents.size && weighty.filter(({ repo, number }) => parents.has(`${repo}#${number}`)).length;
  return [
    ...warnIf(
      counted.length === 0,
      "empty",
      view.assignee || view.label
        ? "No issue in this milestone matches the filter."
        : "This milestone has no issues to count at this date. They count from when they are added to it on GitHub.",
    ),
    ...warnIf(
      pullRequestsLeftOut,
      "pull_requests_left_out",
      `${are(pullRequestsLeftOut, "pull request")} left out. Switch on pullRequests to count pull requests too.`,
    ),
    ...warnIf(
      unsized,
      "unsized",
      `${are(unsized, "issue")} unsized and ${unsized === 1 ? "counts" : "each counts"} as ${plural(view.unsized, "point")}. Add size labels, or set unsized.`,
    ),
    ...warnIf(
      countedParents,
      "sub_issues",
      `${are(countedParents, "parent issue")} counted as well as the sub-issues, so some work may count twice.`,
    ),
    ...warnIf(
      stillOpen,
      "closed_with_open_issues",
      `The milestone is closed, but ${are(stillOpen, "issue")} still open.`,
    ),
    ...warnIf(
      changedAfterClose,
      "changed_after_close",
      `${plural(changedAfterClose, "issue")} changed after the milestone closed. The chart ends on its closing day; the totals are today's.`,
    ),
  ];
}

const warnIf = (condition: number | boolean, code: string, message: string): Warning[] =>
  condition ? [{ code, message }] : [];

const are = (count: number, noun: string): string => `${plural(count, noun)} ${count === 1 ? "is" : "are"}`;

function naming(issues: readonly SnapshotIssue[]): string {
  const some = issues.slice(0, 3).map(({ number }) => `#${number}`);
  return `${plural(issues.length, "issue")} (${some.join(", ")}${issues.length > some.length ? ", …" : ""})`;
}
