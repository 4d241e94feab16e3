import { addDays } from "../calendar/day.js";
import { issueName } from "../issue-key.js";
import type { Issue, Report } from "../report/types.js";
import {
  formatChange,
  formatFullDay,
  formatShortDay,
  type ShownStatus,
  shownStatus,
  statusWords,
} from "../report/wording.js";
import { planId } from "../snapshot/plan-id.js";
import { hasEnded } from "../sprint/job.js";
import { isBlocked } from "../sprint/open-work.js";
import { type ReviewLine, reviewSum } from "../sprint/review.js";
import { NOBODY } from "../view/view.js";
import { capitalise, formatAmount, formatNumber, plural, spellMinute } from "../words.js";
import { type ChangeGroup, changesSince } from "./changes.js";
import type { DigestFacts } from "./gather.js";
import { clip } from "./text.js";

/** A digest's words, free of any markup. Every text in it may hold what users wrote. */
export interface Digest {
  /** The status and the plan's name. */
  readonly title: string;
  readonly status: ShownStatus;
  readonly verdict: string;
  /** The lines under the verdict: progress, and what is wrong with the data. */
  readonly notes: readonly string[];
  readonly sections: readonly Section[];
  readonly link: { readonly text: string; readonly url: string };
  /** The plan whose chart goes with it. */
  readonly chart: { readonly plan: string; readonly alt: string };
}

export interface Section {
  readonly heading: string;
  readonly groups: readonly Group[];
}

/** A line of text, and the issues that it is about. */
export interface Group {
  readonly text: string;
  readonly items: readonly Item[];
}

export interface Item {
  /** Such as `#12`. */
  readonly name: string;
  readonly url: string;
  readonly title: string;
  /** Its size or its people, or nothing. */
  readonly detail: string;
}

const MAX_PLAN_TITLE = 60;
/** Warnings without which the figures would mislead. The page has the others. */
const NOTED_WARNINGS = ["history_loading", "history_unread", "history_capped", "sizes_unread", "due_moved"];

const titleOf = ({ milestone }: Report): string => clip(milestone.title, MAX_PLAN_TITLE);

/** `publicUrl` is where Burnline's page is. Without it the link leads to GitHub. */
export function writeDigest(facts: DigestFacts, publicUrl: string | null): Digest {
  const { report, reviews } = facts;
  const status = shownStatus(report);
  // On a new sprint's first day, the chart of the one that ended has more to show.
  const charted = reviews[0] ?? report;
  return {
    title: `${status === "unknown" ? "" : `${capitalise(statusWords(report))}: `}${titleOf(report)} (${report.repo})`,
    status,
    verdict: report.verdict,
    notes: [progress(facts), ...cautions(facts)].filter(Boolean),
    sections: [...changes(facts), ...blocked(report), ...reviews.map((sprint) => review(sprint, sprint === report))],
    link: publicUrl
      ? { text: "Open in Burnline", url: `${publicUrl}/#/${report.repo}/${planId(report.milestone)}` }
      : { text: "Open on GitHub", url: report.milestone.url },
    chart: { plan: planId(charted.milestone), alt: `Burndown of ${titleOf(charted)}` },
  };
}

function progress({ report, last, coverage }: DigestFacts): string {
  const { progress, unit, workingDaysLeft, milestone, today } = report;
  // The verdict of a plan that is over, or has not begun, has these figures itself.
  if (report.status === "done" || milestone.state === "closed" || milestone.start > today) return "";
  if (milestone.kind === "sprint" && hasEnded(report)) return "";
  const hasMoved = last?.plan === coverage.plan && last.status !== coverage.status && last.status !== "unknown";
  return [
    `So far ${formatNumber(progress.done)} of ${formatAmount(progress.scope, unit)} done`,
    progress.carriedOver > 0 && `${formatNumber(progress.carriedOver)} carried over`,
    workingDaysLeft && `${formatAmount(workingDaysLeft, "working days")} left`,
    hasMoved && `last time: ${last.status}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

function cautions({ report, view: { assignee, label, asOf, start, due } }: DigestFacts): string[] {
  const narrowed = [
    assignee && `only assignee ${assignee === NOBODY ? "nobody" : assignee}`,
    label && `only label ${label}`,
    (start || due) && "what-if dates",
    asOf && `as of ${formatFullDay(report.today)}`,
  ].filter(Boolean);
  const stale = `Stale: GitHub could not be read, so this is as of ${spellMinute(Date.parse(report.fetchedAt))}.`;
  return [
    report.stale ? stale : "",
    ...report.warnings.filter(({ code }) => NOTED_WARNINGS.includes(code)).map(({ message }) => message),
    capitalise(narrowed.join(" · ")),
  ];
}

function changes({ report, reviews, since, last, coverage }: DigestFacts): Section[] {
  const { today, milestone } = report;
  const groups = changesSince(report, since, last?.plan === coverage.plan ? last.changes : []);
  if (groups.length === 0 && (milestone.start >= today || reviews.includes(report))) return [];
  const day = since === today ? "today" : addDays(since, 1) === today ? "yesterday" : formatShortDay(since);
  const isKnown = !report.stale && !report.history.loading;
  const nothing = { text: isKnown ? "Nothing has changed." : "No change is known.", items: [] };
  return [
    {
      heading: last ? `Since the last digest (${day})` : `Since ${day}`,
      groups: groups.length > 0 ? groups.map((group) => changeGroup(group, report)) : [nothing],
    },
  ];
}

function changeGroup({ name, entries }: ChangeGroup, report: Report): Group {
  const total = entries.reduce((sum, { amount }) => sum + amount, 0);
  const points = name === "resized" ? `${formatChange(total)} points` : formatAmount(total, "points");
  const size = (issue: Issue, amount: number): string =>
    name === "resized" ? formatChange(amount) : sizeOf(issue, amount, report);
  return {
    text: `${name === "closed" ? "Done" : capitalise(name)}: ${plural(entries.length, "issue")}${report.unit === "points" ? `, ${points}` : ""}`,
    items: entries.map(({ issue, amount }) => item(issue, report, size(issue, amount))),
  };
}

function blocked(report: Report): Section[] {
  const issues = report.upcoming.filter(isBlocked);
  if (issues.length === 0) return [];
  const items = issues.map((issue) => item(issue, report, issue.assignees.join(", ") || "unassigned"));
  return [{ heading: `Blocked: ${plural(issues.length, "issue")}`, groups: [{ text: "", items }] }];
}

function review(sprint: Report, hasVerdictAbove: boolean): Section {
  const { scope, outcome } = reviewSum(sprint);
  const isShown = ({ key, entries }: ReviewLine): boolean =>
    key === "committed" || key === "done" || entries.length > 0;
  const planned = scope
    .filter(isShown)
    .map(({ key, name, text, amount }) =>
      key === "committed" ? `${name}: ${formatAmount(amount, sprint.unit)}` : `${name.toLowerCase()} ${text}`,
    );
  const lines = [
    hasVerdictAbove ? "" : sprint.verdict,
    sprint.history.complete ? "" : "Some history is missing, so these figures may be off.",
    // Only what stayed in the sprint is known, which is not what was committed.
    sprint.carryOverUnknown ? "" : planned.join(", "),
  ];
  const outcomes = outcome.filter(isShown).map(({ key, name, amount, note, entries }) => ({
    text: `${name}: ${formatAmount(amount, sprint.unit)}${note && ` (${note})`}`,
    // The earlier digests have listed what was done.
    items:
      key === "done" ? [] : entries.map((each) => item(each.issue, sprint, sizeOf(each.issue, each.amount, sprint))),
  }));
  return {
    heading: `Review of ${titleOf(sprint)}`,
    groups: [...lines.filter(Boolean).map((text) => ({ text, items: [] })), ...outcomes],
  };
}

/** A bare "0 pts" beside an issue whose label says 3 would read as a mistake, so a family's points are explained. */
function sizeOf({ unsized, size, weight, parent }: Issue, amount: number, { unit }: Report): string {
  if (unit !== "points") return "";
  if (unsized) return "no size";
  if (size === null && amount === 0) return `sized by its ${parent === null ? "" : "parent or "}sub-issues`;
  const points = formatAmount(amount, "pts");
  return size !== null && amount === weight && weight < size
    ? `${points}, ${formatNumber(size)} with sub-issues`
    : points;
}

function item(issue: Issue, { repo }: Report, detail: string): Item {
  return { name: issueName(issue, repo), url: issue.url, title: issue.title, detail };
}
