import { dayFromNumber, dayNumber } from "../calendar/day.js";
import { MAX_SPRINT_DAYS } from "../snapshot/sprint-signs.js";
import type { MilestoneSummary, Warning } from "../snapshot/types.js";
import { SettingError } from "../view/readers.js";
import type { View } from "../view/view.js";
import type { ReportClock } from "./clock.js";
import type { Start } from "./start.js";
import type { Burndown, StartSource } from "./types.js";

const MAX_SPAN_YEARS = 30;
const MAX_SPAN_DAYS = Math.ceil(MAX_SPAN_YEARS * 365.25);
const LIMIT = `A chart spans at most ${MAX_SPAN_YEARS} years.`;

/** The days that a plan covers, as day numbers. */
export interface Span extends ReportClock {
  readonly kind: Burndown["milestone"]["kind"];
  readonly start: number;
  readonly startSource: StartSource;
  /** The last row: today, or the day on which the milestone closed. */
  readonly last: number;
  readonly due: number | null;
  readonly closed: number | null;
  readonly warnings: readonly Warning[];
}

/** Lays the view's what-if dates over the plan's own, and checks them. */
export function spanOf(milestone: MilestoneSummary, found: Start, view: View, clock: ReportClock): Span {
  const { zone, cutoff, today } = clock;
  const closedAt = milestone.closedAt === null ? null : Date.parse(milestone.closedAt);
  const closed = closedAt !== null && closedAt <= cutoff ? Math.min(zone.dayOf(closedAt), today) : null;
  const last = closed ?? today;

  const warnings: Warning[] = [];
  const warn = (code: string, message: string): null => {
    warnings.push({ code, message });
    return null;
  };

  /** A what-if date that is too far away is refused; the milestone's own is set aside, as the viewer cannot mend it. */
  function dayWithinReach(key: "start" | "due", own: number | null, from: number): number | null {
    const whatIf = view[key];
    const day = whatIf === null ? own : dayNumber(whatIf);
    if (day === null || Math.abs(day - from) <= MAX_SPAN_DAYS) return day;
    if (whatIf) throw new SettingError(key, whatIf, `${LIMIT} Pick a nearer date.`);
    return warn("date_out_of_range", `The milestone's ${key} date, ${dayFromNumber(day)}, is not used. ${LIMIT}`);
  }

  const created = zone.dayOf(Date.parse(milestone.createdAt));
  if (view.asOf && last - created > MAX_SPAN_DAYS) {
    throw new SettingError("asOf", view.asOf, `${LIMIT} Pick a nearer date.`);
  }
  const chosen = dayWithinReach("start", found.source === "created" ? null : found.day, last);
  const start = chosen ?? Math.max(created, last - MAX_SPAN_DAYS);
  const startSource = view.start ? "setting" : chosen === null ? "created" : found.source;
  const due = dayWithinReach("due", milestone.due === null ? null : dayNumber(milestone.due), start);
  const startDay = dayFromNumber(start);

  if (!view.start) warnings.push(...found.warnings);
  if (due !== null && due < start) {
    warn(
      "due_before_start",
      `The due date, ${dayFromNumber(due)}, is before the start, ${startDay}, so there is no ideal line.`,
    );
  }
  // A sprint that waits for its turn in the cadence is no mistake.
  if (start > today && startSource !== "cadence")
    warn("start_in_future", `The start, ${startDay}, is in the future, so there is nothing to draw yet.`);
  else if (start > last && closed !== null)
    warn("start_after_close", `The start, ${startDay}, is after the milestone closed, so there is nothing to draw.`);
  if (clock.isAhead) warn("as_of_in_future", "asOf is in the future. The days until then show no work.");

  const isShort = due !== null && due >= start && due - start <= MAX_SPRINT_DAYS;
  const kind = view.kind === "auto" ? (isShort ? "sprint" : "release") : view.kind;
  return { ...clock, kind, start, startSource, last, due, closed, warnings };
}
