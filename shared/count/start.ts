import { dayFromNumber, dayNumber } from "../calendar/day.js";
import { hasSprintWord, MAX_SPRINT_DAYS } from "../snapshot/sprint-signs.js";
import type { Plan, Warning } from "../snapshot/types.js";
import { plural } from "../words.js";
import type { ReportClock } from "./clock.js";
import type { Trace } from "./trace.js";
import type { StartSource } from "./types.js";

/** A sprint can have a head start: early closes overrule its cadence only if they are this many, and over this share. */
const EARLY_CLOSES = 3;
const EARLY_SHARE = 0.2;

const WRITE_IT = "To set another, write start: YYYY-MM-DD in its description.";

export interface Start {
  /** A day number. */
  readonly day: number;
  readonly source: StartSource;
  readonly warnings: readonly Warning[];
}

/** The start that is written down, else the one that the team's cadence gives, else the day of creation. */
export function findStart(plan: Plan, traces: readonly Trace[], clock: ReportClock): Start {
  const { id, start, startInTitle, unreadableStart, ambiguousStart, createdAt } = plan.milestone;
  const warnings: Warning[] = [];
  if (unreadableStart) {
    const message = `The description's start, ${unreadableStart}, is not used. ${WRITE_IT}`;
    warnings.push({ code: "bad_start", message });
  }
  if (ambiguousStart) {
    const message = `The start ${ambiguousStart} can be read as two dates, so it is not used. ${WRITE_IT}`;
    warnings.push({ code: "bad_start", message });
  }
  if (start)
    return { day: dayNumber(start), source: id ? "iteration" : startInTitle ? "title" : "description", warnings };

  const created = clock.zone.dayOf(Date.parse(createdAt));
  const previousEnd = previousEndOf(plan, created, clock);
  if (previousEnd === null) {
    const planned = laterPlanningDay(plan, traces, created, clock);
    if (planned !== null) {
      const message = `If this sprint began on ${dayFromNumber(planned)}, the start is wrong. ${WRITE_IT}`;
      warnings.push({ code: "planned_later", message });
    }
    return { day: created, source: "created", warnings };
  }
  const due = dayNumber(plan.milestone.due ?? "");
  const day = clock.calendar.firstWorkingDay(previousEnd + 1, due);

  const early = traces.filter(({ moments }) =>
    moments.some(
      (moment, index) => moment.day < previousEnd && moment.state === "done" && moments[index - 1]?.state === "open",
    ),
  ).length;
  const isSprintByName = hasSprintWord(plan.milestone.title);
  const planned = traces.filter(({ moments }) => (moments[0]?.day ?? 0) <= day).length;
  const isOverruled = isSprintByName ? early >= EARLY_CLOSES && early > EARLY_SHARE * planned : early > 0;
  if (!isOverruled) return { day, source: "cadence", warnings };
  if (isSprintByName) {
    const message = `By the team's cadence this sprint starts on ${dayFromNumber(day)}, but ${plural(early, "issue")} closed in it before then, so it starts when it was created. ${WRITE_IT}`;
    warnings.push({ code: "cadence_overruled", message });
  }
  return { day: created, source: "created", warnings };
}

/**
 * The day on which a sprint seems to have been planned, if it was made ahead of that. The start is not moved there,
 * as days that were already shown would then vanish.
 */
function laterPlanningDay(
  { milestone, previous }: Plan,
  traces: readonly Trace[],
  created: number,
  { calendar }: ReportClock,
): number | null {
  const due = dayNumber(milestone.due ?? "");
  if (hasSprintWord(milestone.title) && due > created) {
    const joins = traces.map(({ moments }) => moments[0]?.day ?? created).sort((a, b) => a - b);
    const heldOn = (day: number): number => joins.filter((join) => join <= day).length;
    const held = heldOn(calendar.firstWorkingDay(created, due));
    const [first = due] = joins;
    // Issues that first join in its second half were filed there after the fact.
    if (held === 0 && first - created < due - first) return first;
    // It was made to take the leftovers of the sprint before, and planned on the next working day.
    const next = calendar.firstWorkingDay(created + 1, due);
    const planned = heldOn(next) - held;
    if (created === dayNumber(previous?.due ?? "") && planned > 0 && 2 * planned >= held) return next;
  }
  return null;
}

/** The day on which the sprint before ends, if this one was made ahead of that. The first of a series has one imagined. */
function previousEndOf({ milestone, previous, next }: Plan, created: number, clock: ReportClock): number | null {
  const due = dayNumber(milestone.due ?? "");
  const [before, after] = [previous, next].map((other) =>
    other?.due && Date.parse(other.createdAt) <= clock.cutoff ? dayNumber(other.due) : Number.NaN,
  ) as [number, number];
  const hasPrevious = due - before <= MAX_SPRINT_DAYS;
  const end = hasPrevious ? before : after - due <= MAX_SPRINT_DAYS ? due - (after - due) : Number.NaN;
  const followsClose = hasPrevious && previous?.closedAt && previous.closedAt <= milestone.createdAt;
  // One that was closed before its turn came has no sprint of its own to show.
  const closedAt = Date.parse(milestone.closedAt ?? "");
  const neverRan = closedAt <= clock.cutoff && clock.zone.dayOf(closedAt) <= end;
  return created < end && !followsClose && !neverRan ? end : null;
}
