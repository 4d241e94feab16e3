import { dayFromNumber } from "../calendar/day.js";
import type { View } from "../view/view.js";
import { tidy } from "./replay.js";
import { type ReviewTimes, reviewIssue, sumReviews } from "./review.js";
import type { Span } from "./span.js";
import type { Trace } from "./trace.js";
import type { Burndown } from "./types.js";

/** Falls by equal steps on each working day, to 0 on the due day. Rows are ends of days. */
export function idealLine(traces: readonly Trace[], view: View, span: Span, times: ReviewTimes): Burndown["ideal"] {
  const { zone, calendar, start, due, last } = span;
  if (due === null) return [];
  // The review leaves out what was finished before the start, and keeps what was carried over.
  const until = last < start ? Infinity : zone.startOf(Math.min(due, last) + 1) - 1;
  const { committed, done, carriedOver, open } = sumReviews(traces.map((trace) => reviewIssue(trace, times, until)));
  const height = view.ideal === "planned" ? committed : done + carriedOver + open;

  const steps = calendar.count(start, due);
  let left = steps;
  return Array.from({ length: due - start + 1 }, (_, row) => {
    const day = start + row;
    if (calendar.isWorking(day)) left--;
    return { date: dayFromNumber(day), remaining: day === due ? 0 : tidy(steps ? (height * left) / steps : height) };
  });
}
