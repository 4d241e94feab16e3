import type { BurndownDay } from "../count/types.js";
import type { Heat } from "./types.js";
import { sum, type Work } from "./work.js";

/** A stretch is measured against the other days, which must hold this many with a close. */
const FEWEST_CLOSING_DAYS = 3;
/** Stuck: this many working days or more with no close, where the team's record gives that less than this chance. */
const SHORTEST_STALL = 3;
const STALL_CHANCE = 0.02;
/** Hot: one day, or three in a row, with twice the usual work, and this many deviations more than luck would bring. */
const HOT_STRETCHES = [1, 3];
const HOT_DEVIATIONS = 2.5;
const FEWEST_HOT_ISSUES = 3;

/** Each day's heat, measured against the team's pace on the milestone's other days. */
export function heatOf(days: readonly BurndownDay[], work: Work): Heat[] {
  const heat = days.map((): Heat => "normal");
  // A day counts if something closed, or if it was a working day with something to close.
  const live = work.days
    .map(({ time, closed }, index) => ({ time, closed: Math.max(closed, 0), index }))
    .filter(({ time, closed, index }) => closed > 0 || (time > 0 && (days[index]?.remaining ?? 0) > 0));
  const closingDays = live.filter((day) => day.closed > 0).length;
  if (closingDays < FEWEST_CLOSING_DAYS) return heat;

  let start = 0;
  for (let end = 0; end <= live.length; end++) {
    if (live[end]?.closed === 0) continue;
    const stall = live.slice(start, end);
    const others = live.length - stall.length;
    const idleChance = (others - closingDays + 1) / (others + 2);
    const length = sum(stall, (day) => day.time);
    if (length >= SHORTEST_STALL && idleChance ** length < STALL_CHANCE)
      for (const { index } of stall) heat[index] = "stuck";
    start = end + 1;
  }

  const closedInAll = sum(live, (day) => day.closed);
  for (const length of HOT_STRETCHES) {
    for (let first = 0; first + length <= live.length && live.length - length >= FEWEST_CLOSING_DAYS; first++) {
      const stretch = live.slice(first, first + length);
      const closed = sum(stretch, (day) => day.closed);
      const pace = (closedInAll - closed) / (live.length - length);
      const usual = pace * length;
      if (closed < Math.max(FEWEST_HOT_ISSUES, 2 * usual, usual + HOT_DEVIATIONS * Math.sqrt(usual))) continue;
      for (const day of stretch) if (day.closed > pace) heat[day.index] = "hot";
    }
  }
  return heat.map((each, index) => (each === "hot" && carriesOver(days, index) ? "normal" : each));
}

/** Carried-over work lowers the remaining amount too, so such a day is never marked as fast. */
function carriesOver(days: readonly BurndownDay[], index: number): boolean {
  return (days[index]?.carriedOver ?? 0) > (days[index - 1]?.carriedOver ?? 0);
}
