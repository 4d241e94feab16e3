import { dayNumber } from "../calendar/day.js";
import { workCalendar } from "../calendar/work-calendar.js";
import type { Report } from "../report/types.js";

/** The task that a sprint's page shows: one for each tab. */
export type Job = "planning" | "standup" | "cut" | "review";

/** It is closed, it is past its due day, or that day has come and all its work has been finished or has left. */
export function hasEnded({ milestone: { state, due }, today, totals, without }: Report): boolean {
  const isSpent = totals.open + without.length === 0;
  return state === "closed" || (due !== null && (due < today || (due === today && isSpent)));
}

/** The sprint's scope is still being chosen. That lasts until the end of the first working day. */
export function isPlanning(report: Report): boolean {
  const today = dayNumber(report.today);
  return !hasEnded(report) && workCalendar(report).count(dayNumber(report.milestone.start), today - 1) === 0;
}

export function jobOfDay(report: Report): Job {
  return hasEnded(report) ? "review" : isPlanning(report) ? "planning" : "standup";
}
