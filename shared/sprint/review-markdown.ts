import { issueName } from "../issue-key.js";
import type { Issue, Report } from "../report/types.js";
import { formatAmount, formatChange, formatDay, formatNumber } from "../report/wording.js";
import { NOBODY, type View } from "../view/view.js";
import { whatIfNote } from "./left-out.js";
import { type ReviewLine, reviewSum } from "./review.js";

/** Users' text, to be read as text. A word joiner after `@` keeps a pasted title from notifying anyone. */
export const markdownText = (text: string): string =>
  text
    .replace(/\s+/g, " ")
    .replace(/[\\`*_~[\]<>|&#!$]/g, "\\$&")
    .replace(/@(?=\w)/g, "@\u2060");

function link(text: string, url: string): string {
  const address = url.replace(/[\s()<>\\]/g, (mark) =>
    encodeURIComponent(mark).replace("(", "%28").replace(")", "%29"),
  );
  return /^https?:\/\//i.test(url) ? `[${text}](${address})` : text;
}

/** The review's sum as a table, and the issues behind it. `view` gives the filters and what-ifs to name. */
export function reviewMarkdown(report: Report, view: Partial<View> = {}): string {
  const { milestone, unit, repo } = report;
  const { scope, total, outcome } = reviewSum(report);
  const name = (issue: Issue): string =>
    `${link(issueName({ ...issue, repo: markdownText(issue.repo) }, markdownText(repo)), issue.url)} ${markdownText(issue.title)}`.trim();
  const row = ({ name: figure, text, note }: ReviewLine): string => `| ${figure} | ${text} | ${markdownText(note)} |`;

  function list({ key, name: figure, entries }: ReviewLine): string[] {
    const items = entries.map(({ issue, amount }) => {
      const size = key === "resized" ? formatChange(amount) : issue.unsized ? "no size" : formatNumber(amount);
      const moved = issue.movedTo && (key === "carriedOver" || key === "removed");
      return `- ${name(issue)}${unit === "points" ? ` (${size})` : ""}${moved ? `, moved to ${markdownText(`${issue.movedTo}`)}` : ""}`;
    });
    return items.length > 0 ? [`### ${figure}`, items.join("\n")] : [];
  }

  const about = [
    markdownText(repo),
    [milestone.start, milestone.due].flatMap((day) => (day ? formatDay(day) : [])).join(" to "),
    (view.start || view.due) && "what-if dates",
    view.assignee && `assignee: ${view.assignee === NOBODY ? "nobody" : markdownText(view.assignee)}`,
    view.label && `label: ${markdownText(view.label)}`,
    (view.asOf || milestone.state === "open") && `as of ${formatDay(report.today)}`,
  ];
  const table = [
    `| | ${unit === "points" ? "Points" : "Issues"} | |`,
    "|---|--:|---|",
    ...scope.map(row),
    ...(scope[0] ? [`| **In the sprint** | **${formatNumber(total)}** | |`] : []),
    ...outcome.map(row),
  ];
  const leftOut = report.without.map((issue) => `- ${name(issue)}`);
  const blocks = [
    `## Review of ${link(markdownText(milestone.title), milestone.url)}`,
    about.filter(Boolean).join(" · "),
    `**${report.verdict}**`,
    ...(report.history.complete ? [] : ["Some history is missing, so these figures may be off."]),
    ...(leftOut.length > 0 ? [whatIfNote(report)] : []),
    table.join("\n"),
    // What was committed is in the other lists.
    ...[...outcome, ...scope.slice(1)].flatMap(list),
    ...(leftOut.length > 0
      ? [`### What-if: ${formatAmount(leftOut.length, "issues")} left out`, leftOut.join("\n")]
      : []),
  ];
  return `${blocks.join("\n\n")}\n`;
}
