import { type Day, dayNumber } from "../calendar/day.js";
import { MAX_SPRINT_DAYS } from "../snapshot/sprint-signs.js";

const DORMANT_DAYS = 90;
const JUST_DUE_DAYS = 14;

/** Nothing was closed or added for 90 days. A plan that is about due never is dormant, as such a silence is news. */
export function isDormant(activeDay: number, due: Day | null, today: number): boolean {
  const daysLeft = due ? dayNumber(due) - today : Infinity;
  return today - activeDay > DORMANT_DAYS && (daysLeft < -JUST_DUE_DAYS || daysLeft > MAX_SPRINT_DAYS);
}
