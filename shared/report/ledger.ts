import { type Day, dayFromNumber } from "../calendar/day.js";
import type { WorkCalendar } from "../calendar/work-calendar.js";
import type { SnapshotData } from "../snapshot/types.js";
import { inScope, type Replay, tidy } from "./replay.js";
import type { Span } from "./span.js";
import type { BurndownDay, Change, Close, Issue } from "./types.js";

export type Weigh = (size: number | null) => number;

interface Timed<T> {
  readonly at: number;
  readonly entry: T;
}

/** Books what each issue did on the day that it did it. A day's row is then the sum of all before it. */
export class Ledger {
  /** Scope or work that moved after the milestone's closing day, and so is in no row. */
  readonly changedAfterClose = new Set<string>();
  private readonly dates: Day[];
  private readonly moves: Omit<BurndownDay, "date" | "working" | "remaining">[];
  private readonly timedChanges: Timed<Change>[] = [];
  private readonly timedCloses: Timed<Close>[] = [];

  constructor(
    private readonly snapshot: SnapshotData,
    private readonly span: Span,
    private readonly weigh: Weigh,
  ) {
    this.dates = Array.from({ length: span.last - span.start + 1 }, (_, row) => dayFromNumber(span.start + row));
    this.moves = this.dates.map(() => ({
      scope: 0,
      done: 0,
      assigned: 0,
      dropped: 0,
      velocity: 0,
      added: 0,
      removed: 0,
    }));
  }

  book(replay: Replay): void {
    const { zone, start, today } = this.span;
    const { number: issue, repo = this.snapshot.repo } = replay.issue;
    let was: Issue["state"] = "removed";
    let weighed = 0;
    let wasAssigned = 0;
    // Only a close that was counted as work can be taken back from the velocity.
    let credited = false;
    let lastChange: Change | undefined;

    while (replay.advance()) {
      const { state, at } = replay;
      const weight = state === "removed" ? 0 : this.weigh(replay.size);
      const assigned = state === "open" && replay.assignees.length > 0 ? weight : 0;
      if (state === was && weight === weighed && assigned === wasAssigned) continue;

      const day = Math.min(zone.dayOf(at), today) - start;
      const row = Math.max(day, 0);
      const [moves, date] = [this.moves[row], this.dates[row]];
      const growth = (of: Issue["state"]): number => (state === of ? weight : 0) - (was === of ? weighed : 0);
      const finished = was === "open" && state === "done" && day >= 0;
      const undone = credited && (state === "open" || state === "dropped");
      const kind = changeKind(was, state);

      if (moves && date) {
        const velocity = finished ? weight : undone ? -weighed : 0;
        const scope = growth("open") + growth("done");
        const inflow = growth("open") + velocity;
        moves.scope += scope;
        moves.done += growth("done");
        moves.dropped += growth("dropped");
        moves.assigned += assigned - wasAssigned;
        moves.velocity += velocity;
        moves.added += Math.max(inflow, 0);
        moves.removed += Math.max(-inflow, 0);
        if (finished) {
          const assignees = replay.assignees.map((index) => this.snapshot.people[index]?.login ?? "").sort();
          this.timedCloses.push({ at, entry: { date, repo, issue, amount: weight, assignees } });
        }

        const note = (kind: Change["kind"], delta: number): void => {
          // Sizing an issue just added, or swapping one size label for another, is one change to a reader.
          if (kind === "resized" && lastChange?.date === date && ["added", "resized"].includes(lastChange.kind)) {
            lastChange.delta = tidy(lastChange.delta + delta);
          } else {
            lastChange = { date, repo, issue, kind, delta: tidy(delta) };
            this.timedChanges.push({ at, entry: lastChange });
          }
        };
        if (row > 0 && kind) note(kind, kind === "reopened" ? weight : scope);
        if (row > 0 && inScope(was) && inScope(state) && scope !== 0) note("resized", scope);
      } else if (kind || state !== was) {
        this.changedAfterClose.add(`${repo}#${issue}`);
      }
      credited = state === "done" && (credited || finished);
      [was, weighed, wasAssigned] = [state, weight, assigned];
    }
  }

  days(calendar: WorkCalendar): BurndownDay[] {
    let before = { scope: 0, done: 0, assigned: 0, dropped: 0 };
    return this.moves.map((moves, row) => {
      const scope = tidy(before.scope + moves.scope);
      const done = tidy(before.done + moves.done);
      const day = {
        date: this.dates[row] as Day,
        working: calendar.isWorking(this.span.start + row),
        scope,
        done,
        remaining: tidy(scope - done),
        assigned: tidy(before.assigned + moves.assigned),
        dropped: tidy(before.dropped + moves.dropped),
        velocity: tidy(moves.velocity),
        added: tidy(row === 0 ? moves.added - moves.removed : moves.added),
        removed: row === 0 ? 0 : tidy(moves.removed),
      };
      before = day;
      return day;
    });
  }

  changes(): Change[] {
    return inTimeOrder(this.timedChanges).filter(({ kind, delta }) => kind !== "resized" || delta !== 0);
  }

  closes(): Close[] {
    return inTimeOrder(this.timedCloses);
  }
}

function changeKind(was: Issue["state"], state: Issue["state"]): Change["kind"] | null {
  if (state === "open" && (was === "done" || was === "dropped")) return "reopened";
  if (inScope(was) === inScope(state)) return null;
  return inScope(state) ? "added" : state === "dropped" ? "dropped" : "removed";
}

function inTimeOrder<T>(list: Timed<T>[]): T[] {
  return list.sort((a, b) => a.at - b.at).map(({ entry }) => entry);
}
