import { DAY_SECONDS, dayNumber } from "../../calendar/day.js";
import type { Choice } from "../choose-fields.js";
import { byId, type CloseState, type IterationLook, type KnownItem, type Renewable, valuesOf } from "../state.js";
import { derive, entryAt, mapTimeline, type Timeline, timelineOf, valueAt } from "../timeline.js";
import type { Status } from "./statuses.js";

export type Iteration = Renewable<IterationLook>;

/** One item's record, read with the chosen fields and done statuses. */
export interface Course {
  readonly item: KnownItem;
  /** `completed` when it is closed or in a done status. */
  readonly state: Timeline<CloseState>;
  /** An index into the statuses. */
  readonly status: Timeline<number | null>;
  /** Whether it is part of the project's work. */
  readonly counts: Timeline<boolean>;
  /** Its iteration while it counts, by the iteration's first id. */
  readonly iteration: Timeline<string | null>;
  /** The first look had no sensible date for its joining its iteration. */
  readonly isJoinGuessed: boolean;
}

/** The second after an iteration's last day, in UTC. */
export const endOf = ({ due }: IterationLook): number => (dayNumber(due) + 1) * DAY_SECONDS;

export function courseReader(
  choice: Choice,
  statuses: readonly Status[],
  recordedFrom: number,
): (item: KnownItem) => Course {
  const statusIndexes = new Map(statuses.flatMap(({ ids }, index) => ids.map((id) => [id as unknown, index])));
  const iterations = byId(choice.iteration?.iterations ?? []);
  const becameDone: Timeline<null> = statuses.flatMap(({ doneFrom }) =>
    doneFrom > 0 && doneFrom < Infinity ? [[doneFrom, null]] : [],
  );

  return (item) => {
    const status = mapTimeline(
      choice.status ? valuesOf(item, choice.status) : [],
      (id) => statusIndexes.get(id) ?? null,
    );
    const state = derive([item.closed, status, becameDone], (at): CloseState => {
      const closed = valueAt(item.closed, at) ?? "open";
      const isDone = at >= (statuses[valueAt(status, at) ?? -1]?.doneFrom ?? Infinity);
      return closed === "open" && isDone ? "completed" : closed;
    });
    let held = mapTimeline(
      choice.iteration ? valuesOf(item, choice.iteration) : [],
      (id) => iterations.get(String(id))?.ids[0] ?? null,
    );
    let { place } = item;

    const [first, ...later] = held;
    const dates =
      first && Math.max(first[0], place[0]?.[0] ?? 0) <= recordedFrom && iterations.get(first[1] ?? "")?.looks[0]?.[1];
    const joinedAt = first && dates ? sensibleJoin(first[0], item, state, dates, recordedFrom) : null;
    if (first && joinedAt !== null) {
      held = [[joinedAt, first[1]], ...later];
      place = timelineOf([[joinedAt, "board"], ...place]);
    }

    const isFinished = (at: number): boolean => (valueAt(state, at) ?? "open") !== "open";
    // Archiving takes unfinished work out of the plan, and leaves finished work in.
    const counts = derive([place, state], (at) => {
      const [movedAt, where] = entryAt(place, at) ?? [0, "removed"];
      return where === "board" || (where === "archive" && isFinished(movedAt) && isFinished(at));
    });
    const iteration = derive([held, counts], (at) => (valueAt(counts, at) ? (valueAt(held, at) ?? null) : null));
    return { item, state, status, counts, iteration, isJoinGuessed: joinedAt !== null };
  };
}

/**
 * At the first look, a join is dated by its value's timestamp. If that is after the work was done or the sprint had
 * ended, someone tidied up or GitHub moved it, and the item's creation is the better date. Null if it can stand.
 */
function sensibleJoin(
  at: number,
  { place }: KnownItem,
  state: Timeline<CloseState>,
  dates: IterationLook,
  recordedFrom: number,
): number | null {
  const [since = 0, stateThen = "open"] = entryAt(state, recordedFrom) ?? [];
  const finishedAt = stateThen === "open" ? Infinity : since;
  // The last day lasts longer in the Americas.
  const end = endOf(dates) + DAY_SECONDS / 3;
  if (at < finishedAt && at < end) return null;
  const createdAt = place[0]?.[0] ?? at;
  // An item that was put on the board after its sprint still shows what was done then.
  const joinedAt = createdAt >= end && finishedAt < end ? finishedAt - 1 : createdAt;
  return joinedAt < at ? joinedAt : null;
}
