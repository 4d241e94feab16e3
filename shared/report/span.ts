import { DAY_MS, dayFromNumber, dayNumber, isDay } from "../calendar/day.js";
import { type Zone, zoneNamed } from "../calendar/zone.js";
import type { SnapshotData, Warning } from "../snapshot/types.js";
import { SettingError } from "../view/readers.js";
import type { View } from "../view/view.js";

const MAX_SPAN_YEARS = 30;
const MAX_SPAN_DAYS = Math.ceil(MAX_SPAN_YEARS * 365.25);
/** A clock this far behind the Snapshot's is wrong, not asking about the past. */
const CLOCK_SLACK_MS = DAY_MS / 24;

/** The stretch of time that a Report covers. Days are day numbers. */
export interface Span {
  readonly zone: Zone;
  /** Nothing after this instant counts. */
  readonly cutoff: number;
  readonly start: number;
  readonly today: number;
  /** How much of today has passed, from 0 to 1. */
  readonly todayElapsed: number;
  /** The last row: today, or the day on which the milestone closed. */
  readonly last: number;
  readonly due: number | null;
  readonly closed: number | null;
  readonly warnings: readonly Warning[];
}

export function spanOf({ milestone, fetchedAt }: SnapshotData, view: View, clock: number): Span {
  const zone = zoneNamed(view.timeZone);
  const { asOf } = view;
  const now = asOf === null ? clock : isDay(asOf) ? zone.startOf(dayNumber(asOf) + 1) - 1 : Date.parse(asOf);
  const cutoff = asOf === null && now > Date.parse(fetchedAt) - CLOCK_SLACK_MS ? Number.POSITIVE_INFINITY : now;
  const today = zone.dayOf(now);
  const closedAt = milestone.closedAt === null ? null : Date.parse(milestone.closedAt);
  const closed = closedAt !== null && closedAt <= cutoff ? Math.min(zone.dayOf(closedAt), today) : null;
  const last = closed ?? today;

  const warnings: Warning[] = [];
  const warn = (code: string, message: string): null => {
    warnings.push({ code, message });
    return null;
  };
  const limit = `A chart spans at most ${MAX_SPAN_YEARS} years.`;

  /** A what-if date that is too far away is refused; the milestone's own is set aside, as the viewer cannot mend it. */
  function dayWithinReach(key: "start" | "due", from: number): number | null {
    const day = view[key] ?? milestone[key];
    if (day === null) return null;
    if (Math.abs(dayNumber(day) - from) <= MAX_SPAN_DAYS) return dayNumber(day);
    if (view[key]) throw new SettingError(key, day, `${limit} Pick a nearer date.`);
    return warn("date_out_of_range", `The milestone's ${key} date, ${day}, is not used. ${limit}`);
  }

  const created = zone.dayOf(Date.parse(milestone.createdAt));
  if (asOf && last - created > MAX_SPAN_DAYS) throw new SettingError("asOf", asOf, `${limit} Pick a nearer date.`);
  const start = dayWithinReach("start", last) ?? Math.max(created, last - MAX_SPAN_DAYS);
  const due = dayWithinReach("due", start);
  const startDay = dayFromNumber(start);

  if (milestone.unreadableStart && !view.start) {
    warn(
      "bad_start",
      `The description's start, ${milestone.unreadableStart}, is not used. Write it as start: YYYY-MM-DD.`,
    );
  }
  if (due !== null && due < start) {
    warn(
      "due_before_start",
      `The due date, ${dayFromNumber(due)}, is before the start, ${startDay}, so there is no ideal line.`,
    );
  }
  if (start > today)
    warn("start_in_future", `The start, ${startDay}, is in the future, so there is nothing to draw yet.`);
  else if (start > last)
    warn("start_after_close", `The start, ${startDay}, is after the milestone closed, so there is nothing to draw.`);
  if (today > zone.dayOf(clock)) warn("as_of_in_future", "asOf is in the future. The days until then show no work.");
  const todayElapsed = (now + 1 - zone.startOf(today)) / (zone.startOf(today + 1) - zone.startOf(today));
  return { zone, cutoff, start, today, todayElapsed, last, due, closed, warnings };
}
