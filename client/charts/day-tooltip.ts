import { dayFromNumber } from "../../shared/calendar/day.js";
import { byDay } from "../../shared/chart/days.js";
import type { TimeLookup } from "../../shared/chart/scene.js";
import { shortIssueName } from "../../shared/issue-key.js";
import { formatChange, formatDay, formatFullDay } from "../../shared/report/wording.js";
import type { TooltipRow } from "./tooltip.js";

const MAX_CLOSES = 6;
const MAX_CHANGES = 3;
const HEAT_WORDS = { stuck: "Stuck", hot: "Fast", normal: "" };

/** The rows of a day's tooltip: its figures, then, if `withIssues`, what was closed and what changed. */
export function dayTooltip(
  { report, frame, valuesOn, periodOf }: TimeLookup,
  day: number,
  withIssues: boolean,
): TooltipRow[] {
  // A point also stands for the hidden days off before it.
  const before = frame.days[frame.days.indexOf(day) - 1] ?? day - 1;
  const [from, to] = (periodOf?.(day) ?? [before + 1, day]).map(dayFromNumber) as [string, string];
  const heat = HEAT_WORDS[byDay(report.days)(day)?.heat ?? "normal"];
  const note = to === report.milestone.due ? "Due" : frame.isWorking(day) ? heat : "Day off";
  const rows: TooltipRow[] = [
    periodOf
      ? { kind: "heading", label: `${formatDay(from, to)} – ${formatDay(to)}` }
      : { kind: "heading", label: formatFullDay(to), value: note },
    ...valuesOn(day).map(({ series, text }) => ({ series, label: series.label, value: text })),
  ];

  function list<Event extends { date: string; repo: string; issue: number }>(
    label: string,
    events: readonly Event[],
    limit: number,
    describe?: (event: Event) => string,
  ): void {
    const inPeriod = events.filter(({ date }) => date >= from && date <= to);
    if (!inPeriod.length) return;
    rows.push({ kind: "section", label, value: `${inPeriod.length}` });
    // "1 more" would take the line that the issue itself could have.
    const shown = inPeriod.length > limit + 1 ? inPeriod.slice(0, limit) : inPeriod;
    for (const event of shown) {
      const issue = report.issues.find(({ repo, number }) => number === event.issue && repo === event.repo);
      if (issue) rows.push({ label: `${shortIssueName(issue, report.repo)} ${issue.title}`, value: describe?.(event) });
    }
    if (inPeriod.length > shown.length) rows.push({ label: `and ${inPeriod.length - shown.length} more` });
  }

  if (withIssues) {
    list("Issues closed", report.closes, MAX_CLOSES);
    list("Issues carried over", report.carried, MAX_CHANGES);
    list("Changes", report.changes, MAX_CHANGES, ({ kind, delta }) => `${kind} ${delta ? formatChange(delta) : ""}`);
  }
  return rows;
}
