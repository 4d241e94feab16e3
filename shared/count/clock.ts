import { DAY_MS, dayNumber, isDay } from "../calendar/day.js";
import { type WorkCalendar, workCalendar } from "../calendar/work-calendar.js";
import { type Zone, zoneNamed } from "../calendar/zone.js";
import type { View } from "../view/view.js";

/** A clock this far behind the Snapshot's is wrong, not asking about the past. */
const CLOCK_SLACK_MS = DAY_MS / 24;

/** The moment that a Report is made for, in the team's calendar. Days are day numbers. */
export interface ReportClock {
  readonly zone: Zone;
  readonly calendar: WorkCalendar;
  /** Nothing after this instant counts. */
  readonly cutoff: number;
  readonly today: number;
  /** How much of today has passed, from 0 to 1. */
  readonly todayElapsed: number;
  /** `asOf` names a day that has not come. */
  readonly isAhead: boolean;
}

export function reportClock(view: View, fetchedAt: string, clock: number): ReportClock {
  const zone = zoneNamed(view.timeZone);
  const { asOf } = view;
  const now = asOf === null ? clock : isDay(asOf) ? zone.startOf(dayNumber(asOf) + 1) - 1 : Date.parse(asOf);
  const today = zone.dayOf(now);
  return {
    zone,
    calendar: workCalendar(view),
    cutoff: asOf === null && now > Date.parse(fetchedAt) - CLOCK_SLACK_MS ? Number.POSITIVE_INFINITY : now,
    today,
    todayElapsed: (now + 1 - zone.startOf(today)) / (zone.startOf(today + 1) - zone.startOf(today)),
    isAhead: today > zone.dayOf(clock),
  };
}
