import type { SnapshotIssue, Warning } from "../snapshot/types.js";
import type { Count } from "./count.js";
import type { Trace } from "./trace.js";
import { naming, warnIf } from "./warn.js";

/** What is missing from the history, or had to be guessed. `shown` are the issues that the Report counts. */
export function historyWarnings({ snapshot: { history }, rules }: Count, shown: readonly Trace[]): Warning[] {
  if (history.loading) {
    const message = history.loadingEarlier
      ? "Earlier sprints are still loading. Until they are in, the velocity and the forecast may change."
      : "History is still loading. Until it is in, earlier days are estimated from today's issues.";
    return [{ code: "history_loading", message }, ...history.gaps];
  }
  const issues = shown.map(({ issue }) => issue);
  const guessed = (what: SnapshotIssue["guessed"]): SnapshotIssue[] => issues.filter((issue) => issue.guessed === what);
  const [unjoined, contradicted, undated] = [guessed("join"), guessed("state"), guessed("close")];
  const matters = (label: number): boolean =>
    rules.sizes[label] !== null || Boolean(rules.meansDone[label] || rules.meansDropped[label]);
  const relabelled = issues.filter((issue) => issue.guessed !== "state" && issue.guessedLabels?.some(matters));
  return [
    ...history.gaps,
    ...warnIf(
      unjoined.length,
      "guessed_join",
      `No event says when ${naming(unjoined)} joined. Counted from the issue's creation or the plan's, whichever is later.`,
    ),
    ...warnIf(
      contradicted.length,
      "missing_events",
      `Events are missing for ${naming(contradicted)}. Today's figures are right, but earlier days may not be.`,
    ),
    ...warnIf(
      undated.length,
      "guessed_close",
      `GitHub does not say when ${naming(undated)} closed. Counted from the issue's last update.`,
    ),
    ...warnIf(
      relabelled.length,
      "guessed_label",
      `A label that changes the figures was renamed or deleted on ${naming(relabelled)}. Today's figures are right, but earlier days may not be.`,
    ),
  ];
}
