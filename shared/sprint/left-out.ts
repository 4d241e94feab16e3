import type { Issue, Report } from "../report/types.js";
import { formatAmount, formatNumber } from "../words.js";

/** "3 issues (8 points)". */
export function formatIssues(issues: readonly Issue[], { unit }: Report): string {
  const amount = issues.reduce((total, { weight }) => total + weight, 0);
  return formatAmount(issues.length, "issues") + (unit === "points" ? ` (${formatAmount(amount, unit)})` : "");
}

/** A what-if rewrites the past too, so a plan or a review must say what it lacks. Empty if nothing is left out. */
export function whatIfNote(report: Report): string {
  const { without, review } = report;
  if (without.length === 0) return "";
  const committed = without.reduce(
    (total, { review: part }) => total + (part?.entry === "committed" ? part.amount : 0),
    0,
  );
  const real = committed > 0 ? ` The team really committed to ${formatNumber(review.committed + committed)}.` : "";
  return `What-if: ${formatIssues(without, report)} ${without[1] ? "are" : "is"} left out of every figure here.${real}`;
}

/** The chart and the totals hold work that was done before the start, and a plan or a review does not. Empty if there is none. */
export function doneBeforeStartNote(report: Report): string {
  const early = report.issues.filter(({ state, review, weight }) => state === "done" && !review && weight > 0);
  if (early.length === 0) return "";
  return `Not counted here: ${formatIssues(early, report)} finished before the start, which the chart includes.`;
}
