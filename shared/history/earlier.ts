import { DAY_SECONDS, dayNumber } from "../calendar/day.js";
import { mayBeSprint, seriesOf } from "../snapshot/series.js";
import { MAX_SPRINT_DAYS } from "../snapshot/sprint-signs.js";
import type { MilestoneSummary } from "../snapshot/types.js";
import { toSeconds } from "./state.js";

/** The forecast learns from this many. Sprints that have not begun come on top, up to the second limit. */
const SPRINTS_READ = 12;
const MAX_SPRINTS_READ = 24;

/** The sprints before a milestone that belong to its history, oldest first. A release has none. */
export function earlierSprints(
  milestones: readonly MilestoneSummary[],
  milestone: MilestoneSummary,
): MilestoneSummary[] {
  const series = seriesOf(milestones);
  const isSprint = (each: MilestoneSummary): boolean => mayBeSprint(each, series.get(each.number));
  const found: MilestoneSummary[] = [];
  let begun = 0;
  let previous = isSprint(milestone) ? series.get(milestone.number)?.previous : undefined;
  while (previous && isSprint(previous) && begun < SPRINTS_READ && found.length < MAX_SPRINTS_READ) {
    found.unshift(previous);
    if (previous.closedAt || previous.closedItems > 0) begun++;
    previous = series.get(previous.number)?.previous;
  }
  return found;
}

/** From when an earlier sprint's events are needed, in epoch seconds. One made a year ahead needs no year of them. */
export function neededSince({ createdAt, start, due }: MilestoneSummary): number {
  const earliestStart = Math.min(dayNumber(due ?? "") - MAX_SPRINT_DAYS, start ? dayNumber(start) : Infinity);
  return Math.max(toSeconds(createdAt), (earliestStart - 1) * DAY_SECONDS);
}

/** Until when they are needed: its closing, or for one that was left open, a week after it was due. */
export function neededUntil({ closedAt, due }: MilestoneSummary): number {
  return closedAt ? toSeconds(closedAt) : (dayNumber(due ?? "") + 8) * DAY_SECONDS;
}
