import { isWeightless } from "../count/issue.js";
import { tidy } from "../count/replay.js";
import { issueKey } from "../issue-key.js";
import type { Issue, Report, Review } from "../report/types.js";
import { formatChange } from "../report/wording.js";
import { formatAmount, formatNumber, planNoun, plural } from "../words.js";
import { hasEnded } from "./job.js";

/** One figure of a review, and the issues that add up to it. */
export interface ReviewLine {
  readonly key: keyof Review;
  readonly name: string;
  readonly amount: number;
  /** The amount with the sign that it has in the sum: `+8`, `−3`. */
  readonly text: string;
  readonly entries: readonly { readonly issue: Issue; readonly amount: number }[];
  /** What the figure alone would hide, or nothing. */
  readonly note: string;
}

/** `scope` adds up to `total`, and so does `outcome`. Where carry-over is unknown, so is the scope, and it has no lines. */
export interface ReviewSum {
  readonly scope: readonly ReviewLine[];
  readonly total: number;
  readonly outcome: readonly ReviewLine[];
}

export function reviewSum(report: Report): ReviewSum {
  function line(key: keyof Review, name: string, sign = "", note = (_: Issue[]): string => ""): ReviewLine {
    const amount = report.review[key];
    const entries = report.issues
      .flatMap((issue) => {
        const { review } = issue;
        if (!review) return [];
        if (key === review.entry) return { issue, amount: review.amount };
        if (key === review.outcome) return { issue, amount: tidy(review.amount + review.resized) };
        return key === "resized" && review.resized !== 0 ? { issue, amount: review.resized } : [];
      })
      .sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount));
    const figure = amount < 0 ? formatChange(amount) : (amount ? sign : "") + formatNumber(amount);
    const text = report.carryOverUnknown && key === "carriedOver" ? (amount ? `${figure}+` : "unknown") : figure;
    const issues = entries.map(({ issue }) => issue);
    const unsized = issues.filter(isWeightless).length;
    const notes = [issues.length > 0 && note(issues), unsized > 0 && `${plural(unsized, "issue")} without a size`];
    return { key, name, amount, text, entries, note: notes.filter(Boolean).join("; ") };
  }

  const { done, carriedOver, open } = report.review;
  const total = tidy(done + carriedOver + open);
  return {
    scope: report.carryOverUnknown
      ? []
      : [
          line("committed", "Committed"),
          line("added", "Added", "+"),
          line("resized", "Resized", "+"),
          line("removed", "Removed", "−"),
        ],
    total,
    outcome: [
      line("done", "Done", "", (issues) => doneLate(issues, report)),
      line("carriedOver", "Carried over", "", (issues) => destinations(issues, report)),
      line("open", "Still open", "", () => (hasEnded(report) ? "not finished, and not moved to another sprint" : "")),
    ],
  };
}

/** A sprint that is left open goes on collecting closes. */
function doneLate(done: readonly Issue[], { closes, milestone: { due }, unit }: Report): string {
  const closedOn = new Map(closes.map(({ repo, issue, date }) => [issueKey(repo, issue), date]));
  const late = done.filter(({ repo, number }) => due !== null && (closedOn.get(issueKey(repo, number)) ?? due) > due);
  const amount = late.reduce((total, { weight }) => total + weight, 0);
  return amount > 0 ? `${formatAmount(amount, unit)} after the due day` : "";
}

/** "3 issues to Sprint 8, 1 to no milestone (such as the backlog)". */
function destinations(issues: readonly Issue[], { milestone }: Report): string {
  const counts = new Map<string | null, number>();
  for (const { movedTo } of issues) counts.set(movedTo, (counts.get(movedTo) ?? 0) + 1);
  // Where no move at all is known, the history may just not record moves.
  if (counts.size === 1 && counts.has(null)) return "";
  return [...counts]
    .sort(([a, many], [b, more]) => Number(a === null) - Number(b === null) || more - many)
    .map(
      ([title, count], index) =>
        `${index ? count : plural(count, "issue")} to ${title ?? `no ${planNoun(milestone)} (such as the backlog)`}`,
    )
    .join(", ");
}
