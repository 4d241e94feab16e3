import { dayNumber } from "../calendar/day.js";
import { workCalendar } from "../calendar/work-calendar.js";
import type { Issue, Report } from "../report/types.js";

/** "blocker" and "blocking" are not among them: such an issue holds up others, and can itself be worked on. */
const BLOCKED_LABEL = /(?<![a-z]|(?:not?|non|longer).)(?:blocked|on.?hold|impeded|impediment|waiting.(?:on|for))/i;

export function isBlocked({ state, blockedBy, labels, status }: Issue): boolean {
  return state === "open" && (blockedBy > 0 || [...labels, status ?? ""].some((name) => BLOCKED_LABEL.test(name)));
}

/** The working days that an issue has spent in the sprint before today. */
export function daysInSprint({ joined }: Issue, report: Report): number {
  const first = Math.max(dayNumber(joined), dayNumber(report.milestone.start));
  return workCalendar(report).count(first, dayNumber(report.milestone.closed ?? report.today) - 1);
}
