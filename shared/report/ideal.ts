import { dayFromNumber } from "../calendar/day.js";
import type { WorkCalendar } from "../calendar/work-calendar.js";
import { tidy } from "./replay.js";
import type { Span } from "./span.js";
import type { Burndown } from "./types.js";

/** Falls from `height` by equal steps on each working day, to 0 on the due day. Rows are ends of days. */
export function idealLine(height: number, { start, due }: Span, calendar: WorkCalendar): Burndown["ideal"] {
  if (due === null) return [];
  const steps = calendar.count(start, due);
  let left = steps;
  return Array.from({ length: due - start + 1 }, (_, row) => {
    const day = start + row;
    if (calendar.isWorking(day)) left--;
    return { date: dayFromNumber(day), remaining: day === due ? 0 : tidy(steps ? (height * left) / steps : height) };
  });
}
