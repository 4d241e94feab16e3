import { likelyDone } from "../../shared/forecast/likely-done.js";
import { issueName } from "../../shared/issue-key.js";
import type { Issue, Range, Report } from "../../shared/report/types.js";
import {
  formatAmount,
  formatChange,
  formatNumber,
  hasCarriedOver,
  percentDone,
  personPercent,
  shownStatus,
  statusWords,
} from "../../shared/report/wording.js";
import type { View } from "../../shared/view/view.js";
import { formatOdds, formatRange } from "../../shared/words.js";
import { sanitize } from "./terminal.js";

const BARS = "▁▂▃▄▅▆▇█";
const TREND_WIDTH = 48;
const LIST_LENGTH = 8;
const CHANGE_KINDS = ["added", "removed", "dropped", "resized", "reopened"] as const;

/** A Report for a terminal or a chat: the verdict, then the figures behind it. */
export function summarize(report: Report, view: View): string {
  const { repo, milestone, verdict } = report;
  const status = shownStatus(report);
  const isForecast = status === "on-track" || status === "at-risk" || status === "late";
  const heading = isForecast ? `${statusWords(report).toUpperCase()}: ${verdict}` : verdict;
  const sections = [
    [
      heading,
      `${repo}${milestone.id ? "" : `, milestone ${milestone.number}`}: ${milestone.title}${milestone.state === "closed" ? " (closed)" : ""}`,
    ],
    table(figures(report, view)),
    list("People", table(people(report)), Math.max(LIST_LENGTH, report.people.filter(({ open }) => open > 0).length)),
    list("Open, largest first", issues(report.upcoming, report), LIST_LENGTH),
    list("Closed today", issues(report.closedToday, report), LIST_LENGTH),
    list(
      "Notes",
      report.warnings.filter(({ code }) => code !== report.forecastNote?.code).map(({ message }) => message),
      Number.POSITIVE_INFINITY,
    ),
  ];
  const blocks = sections.filter((lines) => lines.length > 0).map((lines) => lines.map(sanitize).join("\n"));
  return `${blocks.join("\n\n")}\n`;
}

function figures(report: Report, view: View): string[][] {
  const { milestone, totals, progress, unit, forecast, byDue, velocity, pace, workingDaysLeft } = report;
  const carried = progress.carriedOver > 0 ? `, ${formatNumber(progress.carriedOver)} carried over` : "";
  const isCarried = hasCarriedOver(report);
  const remaining = isCarried && totals.open === 0 ? "" : `, ${formatNumber(totals.remaining)} remaining`;
  const percent = progress.scope > 0 ? ` (${percentDone(report)}%)` : "";
  const done = report.carryOverUnknown
    ? `${formatAmount(progress.done, unit)} done, of an unknown total`
    : `${formatNumber(progress.done)} of ${formatAmount(progress.scope, unit)} done${percent}${carried}${remaining}`;
  const isRunning = report.status !== "done" && milestone.state === "open";
  const daysLeft = isRunning && workingDaysLeft ? `, ${formatAmount(workingDaysLeft, "working days")} left` : "";
  const leastPace = pace.needed && pace.needed >= 0.01 ? formatNumber(pace.needed) : "under 0.01";
  const needed =
    isRunning && pace.needed !== null && totals.remaining > 0 ? `; ${leastPace} needed to make the due date` : "";
  const whatIf = (key: "start" | "due"): string => (view[key] ? " (what if)" : "");
  const odds = forecast && Object.entries({ 50: forecast.p50, 85: forecast.p85, 95: forecast.p95 });
  const rows = {
    Counting: counted(view),
    Progress: done,
    Review: milestone.kind === "sprint" && !report.carryOverUnknown && review(report),
    Trend: trend(report),
    [view.asOf ? "As of" : "Today"]: `${report.today} (${report.timeZone})`,
    Start: milestone.start + (milestone.startSource === "cadence" ? " (after the sprint before)" : whatIf("start")),
    Due: milestone.due ? milestone.due + whatIf("due") + daysLeft : "no due date",
    [isCarried ? "Ended" : "Finished"]: !report.carryOverUnknown && report.finished,
    "Done by then": isRunning && byDue && spellRange(likelyDone(report, byDue), unit),
    "Usual sprint":
      velocity.usual && spellRange({ ...velocity.usual, likely: Math.round(velocity.usual.likely) }, unit),
    Forecast:
      isRunning && odds?.map(([chance, day]) => `${chance}% ${day ? `by ${day}` : "beyond five years"}`).join(", "),
    "On time": isRunning && typeof forecast?.onTime === "number" && `${formatOdds(forecast.onTime)} likely`,
    Caution:
      report.forecastNote && !report.verdict.includes(report.forecastNote.message) && report.forecastNote.message,
    Pace: pace.soFar !== null && `${formatAmount(pace.soFar, unit)} a working day${needed}`,
    "To cut": report.cut && `${formatAmount(report.cut, unit)}, for the due date to be 85% likely`,
    "Scope changes": milestone.kind === "release" && scopeChanges(report),
  };
  return Object.entries(rows).flatMap(([name, value]) => (value ? [[name, value]] : []));
}

function spellRange(range: Range, unit: string): string {
  const likely = formatAmount(range.likely, unit);
  return Math.round(range.low) === Math.round(range.high) ? likely : `${likely} (${formatRange(range)})`;
}

/** "10 committed + 2 added − 1 removed = 8 done + 3 open". */
function review({ review: { committed, added, resized, removed, done, carriedOver, open } }: Report): string {
  const terms = (amounts: Record<string, number>): string =>
    Object.entries(amounts)
      .map(([name, amount]) =>
        amount === 0 ? "" : ` ${amount < 0 ? "−" : "+"} ${formatNumber(Math.abs(amount))} ${name}`,
      )
      .join("");
  const planned = `${formatNumber(committed)} committed${terms({ added, resized, removed: -removed })}`;
  return `${planned} = ${formatNumber(done)} done${terms({ "carried over": carriedOver, open })}`;
}

/** A report gets pasted elsewhere, without the command that narrowed or widened it. */
function counted({ assignee, label, pullRequests }: View): string {
  return [
    pullRequests && "pull requests as well as issues",
    assignee && `only assignee ${assignee}`,
    label && `only label ${label}`,
  ]
    .filter(Boolean)
    .join("; ");
}

function trend({ days }: Report): string | null {
  const width = Math.min(days.length, TREND_WIDTH);
  if (width < 2) return null;
  // Work that is carried over is not finished, so the line stays up, as the chart's does.
  const unfinished = days.map(({ remaining, carriedOver }) => remaining + carriedOver);
  const shown = Array.from(
    { length: width },
    (_, index) => unfinished[Math.round((index * (days.length - 1)) / (width - 1))] ?? 0,
  );
  const top = Math.max(...shown) || 1;
  return `${shown.map((value) => BARS[Math.ceil((value / top) * (BARS.length - 1))]).join("")} remaining work`;
}

function scopeChanges({ changes }: Report): string {
  const totals = new Map<string, number>();
  for (const { kind, delta } of changes) totals.set(kind, (totals.get(kind) ?? 0) + delta);
  return CHANGE_KINDS.filter((kind) => totals.has(kind))
    .map((kind) => `${formatChange(totals.get(kind) ?? 0)} ${kind}`)
    .join(", ");
}

/** Those with open work come first, so that a long list is cut among those who have finished. */
function people(report: Report): string[][] {
  const ordered = report.people.toSorted((a, b) => Number(b.open > 0) - Number(a.open > 0));
  return ordered.map((person) => [
    person.login ?? "(unassigned)",
    `${person.open} open`,
    `${person.closed} closed`,
    report.carryOverUnknown
      ? ""
      : `${personPercent(person)}% done${person.carriedOver > 0 ? `, ${person.carriedOver} carried over` : ""}`,
  ]);
}

function issues(listed: readonly Issue[], { unit, repo, statuses }: Report): string[] {
  return table(
    listed.map(({ size, weight, title, assignees, status, ...issue }) => [
      issueName(issue, repo),
      ...(statuses ? [status ?? ""] : []),
      ...(unit === "points" ? [size === null ? "unsized" : points(weight, size)] : []),
      assignees.length > 0 ? `${title} (${assignees.join(", ")})` : title,
    ]),
  );
}

/** A parent counts only for what its sub-issues leave of its size. */
function points(weight: number, size: number): string {
  return formatAmount(weight, "pts") + (weight < size ? ` (${formatNumber(size)} with sub-issues)` : "");
}

function table(rows: string[][]): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  return rows.map((row) =>
    row.map((cell, column) => (column < row.length - 1 ? cell.padEnd(widths[column] ?? 0) : cell)).join("  "),
  );
}

function list(heading: string, lines: string[], limit: number): string[] {
  const shown = lines.length > limit ? [...lines.slice(0, limit), `and ${lines.length - limit} more`] : lines;
  return shown.length > 0 ? [heading, ...shown.map((line) => `  ${line}`)] : [];
}
