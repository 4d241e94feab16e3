import { type Day, dayFromNumber } from "../calendar/day.js";
import { inScope, tidy } from "./replay.js";
import type { ReviewTimes } from "./review.js";
import type { Span } from "./span.js";
import { isDeletion, type Trace } from "./trace.js";
import type { BurndownDay, Change, Close, Issue } from "./types.js";

/** How each total moved during a day. */
interface DayDeltas {
  readonly date: Day;
  open: number;
  done: number;
  dropped: number;
  carriedOver: number;
  assigned: number;
  velocity: number;
  added: number;
  removed: number;
}

/** Records what each issue did on the day that it did it. A day's row is then the sum of all before it. */
export class Ledger {
  /** Issues that changed after the milestone's closing day, which no row shows. */
  readonly changedAfterClose = new Set<Trace>();
  private readonly deltas: DayDeltas[];
  private readonly changeLog = new Log<Change>();
  private readonly closeLog = new Log<Close>();

  constructor(
    private readonly repo: string,
    private readonly span: Span,
    private readonly times: ReviewTimes,
  ) {
    this.deltas = Array.from({ length: span.last - span.start + 1 }, (_, row) => ({
      date: dayFromNumber(span.start + row),
      open: 0,
      done: 0,
      dropped: 0,
      carriedOver: 0,
      assigned: 0,
      velocity: 0,
      added: 0,
      removed: 0,
    }));
  }

  record(trace: Trace): void {
    const { number: issue, repo = this.repo } = trace.issue;
    let was: Issue["state"] = "removed";
    let weighed = 0;
    let wasAssigned = 0;
    let wasCarried = 0;
    // Only a close that was counted as work can be taken back from the velocity.
    let credited = false;

    for (const moment of trace.moments) {
      const { state, at } = moment;
      const weight = state === "removed" ? 0 : moment.weight;
      const assigned = state === "open" && moment.isAssigned ? weight : 0;
      if (state === was && weight === weighed && assigned === wasAssigned) continue;

      // What happened before the start goes into the first row.
      const row = moment.day - this.span.start;
      const day = this.deltas[Math.max(row, 0)];
      const finished = was === "open" && state === "done" && row >= 0;
      const leftAtEnd = was === "open" && state === "removed" && at >= this.times.ending;
      const carried = leftAtEnd && !isDeletion(trace.issue, at) ? weighed : 0;
      if (day) {
        const { date } = day;
        const velocity = finished ? weight : credited && (state === "open" || state === "dropped") ? -weighed : 0;
        const opened = (state === "open" ? weight : 0) - (was === "open" ? weighed : 0);
        const done = (state === "done" ? weight : 0) - (was === "done" ? weighed : 0);
        day.open += opened;
        day.done += done;
        day.dropped += (state === "dropped" ? weight : 0) - (was === "dropped" ? weighed : 0);
        day.carriedOver += carried - wasCarried;
        day.assigned += assigned - wasAssigned;
        day.velocity += velocity;
        day.added += Math.max(opened + velocity, 0);
        day.removed += Math.max(-opened - velocity, 0);
        if (finished) this.closeLog.add(at, { date, repo, issue, amount: weight, assignees: moment.logins ?? [] });

        const kind = row > 0 && changeKind(was, state);
        const delta = tidy(opened + done);
        if (kind)
          addChange(this.changeLog, at, { date, repo, issue, kind, delta: kind === "reopened" ? weight : delta });
        if (row > 0 && inScope(was) && inScope(state) && delta !== 0) {
          addChange(this.changeLog, at, { date, repo, issue, kind: "resized", delta });
        }
      } else if (state !== was) {
        this.changedAfterClose.add(trace);
      }
      credited = state === "done" && (credited || finished);
      was = state;
      weighed = weight;
      wasAssigned = assigned;
      wasCarried = carried;
    }
  }

  days(): BurndownDay[] {
    let before = { remaining: 0, done: 0, assigned: 0, dropped: 0, carriedOver: 0 };
    return this.deltas.map((delta, row) => {
      const remaining = tidy(before.remaining + delta.open);
      const done = tidy(before.done + delta.done);
      const day = {
        date: delta.date,
        working: this.span.calendar.isWorking(this.span.start + row),
        scope: tidy(remaining + done),
        done,
        remaining,
        assigned: tidy(before.assigned + delta.assigned),
        dropped: tidy(before.dropped + delta.dropped),
        carriedOver: tidy(before.carriedOver + delta.carriedOver),
        velocity: tidy(delta.velocity),
        added: tidy(row === 0 ? delta.added - delta.removed : delta.added),
        removed: row === 0 ? 0 : tidy(delta.removed),
      };
      before = day;
      return day;
    });
  }

  changes(): Change[] {
    return this.changeLog.inTimeOrder(({ kind, delta }) => kind !== "resized" || delta);
  }

  closes(): Close[] {
    return this.closeLog.inTimeOrder();
  }
}

function changeKind(was: Issue["state"], state: Issue["state"]): Change["kind"] | null {
  if (state === "open" && (was === "done" || was === "dropped")) return "reopened";
  if (inScope(was) === inScope(state)) return null;
  return inScope(state) ? "added" : state === "dropped" ? "dropped" : "removed";
}

/** Sizing an issue that was just added, or swapping one size label for another, is one change to a reader. */
function addChange(log: Log<Change>, at: number, change: Change): void {
  // Issues are recorded one after another, so an earlier change of the same one is the last.
  const last = change.kind === "resized" ? log.entries.at(-1) : undefined;
  const isSame = last?.issue === change.issue && last.repo === change.repo && last.date === change.date;
  if (isSame && (last.kind === "added" || last.kind === "resized")) {
    last.delta = tidy(last.delta + change.delta);
  } else {
    log.add(at, change);
  }
}

/** Entries with their times, in the order that they were recorded. */
class Log<Entry> {
  readonly entries: Entry[] = [];
  private readonly seconds: number[] = [];

  add(at: number, entry: Entry): void {
    this.entries.push(entry);
    this.seconds.push(Math.floor(at / 1000));
  }

  /** Sorts plain numbers that hold both time and position, which is several times quicker than a comparator. */
  inTimeOrder(keep: (entry: Entry) => unknown = () => true): Entry[] {
    const { entries, seconds } = this;
    const { length } = entries;
    const keys = new Float64Array(length);
    let kept = 0;
    for (let index = 0; index < length; index++)
      if (keep(entries[index] as Entry)) keys[kept++] = (seconds[index] as number) * length + index;
    const sorted: Entry[] = [];
    // `%` is slow on numbers this large.
    for (const key of keys.subarray(0, kept).sort())
      sorted.push(entries[key - Math.floor(key / length) * length] as Entry);
    return sorted;
  }
}
