import { type Day, dayFromNumber } from "../calendar/day.js";
import type { WorkCalendar } from "../calendar/work-calendar.js";
import type { SnapshotData } from "../snapshot/types.js";
import { inScope, type Replay, tidy } from "./replay.js";
import type { Span } from "./span.js";
import type { BurndownDay, Change, Close, Issue } from "./types.js";

export type Weigh = (size: number | null) => number;

/** How each total moved during a day, and what moved it. */
interface Page {
  readonly date: Day;
  open: number;
  done: number;
  dropped: number;
  assigned: number;
  velocity: number;
  added: number;
  removed: number;
  readonly changes: [at: number, Change][];
  readonly closes: [at: number, Close][];
}

/** Books what each issue did on the day that it did it. A day's row is then the sum of all before it. */
export class Ledger {
  /** Issues that moved after the milestone's closing day, which no row shows. */
  readonly changedAfterClose = new Set<Replay>();
  private readonly pages: Page[];

  constructor(
    private readonly snapshot: SnapshotData,
    private readonly span: Span,
    private readonly weigh: Weigh,
  ) {
    this.pages = Array.from({ length: span.last - span.start + 1 }, (_, row) => ({
      date: dayFromNumber(span.start + row),
      open: 0,
      done: 0,
      dropped: 0,
      assigned: 0,
      velocity: 0,
      added: 0,
      removed: 0,
      changes: [],
      closes: [],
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

    while (replay.advance()) {
      const { state, at } = replay;
      const weight = state === "removed" ? 0 : this.weigh(replay.size);
      const assigned = state === "open" && replay.assignees.length > 0 ? weight : 0;
      if (state === was && weight === weighed && assigned === wasAssigned) continue;

      // What happened before the start goes into the first row.
      const row = Math.min(zone.dayOf(at), today) - start;
      const page = this.pages[Math.max(row, 0)];
      const finished = was === "open" && state === "done" && row >= 0;
      if (page) {
        const { date } = page;
        const velocity = finished ? weight : credited && (state === "open" || state === "dropped") ? -weighed : 0;
        const opened = (state === "open" ? weight : 0) - (was === "open" ? weighed : 0);
        const done = (state === "done" ? weight : 0) - (was === "done" ? weighed : 0);
        page.open += opened;
        page.done += done;
        page.dropped += (state === "dropped" ? weight : 0) - (was === "dropped" ? weighed : 0);
        page.assigned += assigned - wasAssigned;
        page.velocity += velocity;
        page.added += Math.max(opened + velocity, 0);
        page.removed += Math.max(-opened - velocity, 0);
        if (finished) page.closes.push([at, { date, repo, issue, amount: weight, assignees: replay.logins() }]);

        const kind = row > 0 && changeKind(was, state);
        const delta = tidy(opened + done);
        if (kind) note(page, at, { date, repo, issue, kind, delta: kind === "reopened" ? weight : delta });
        if (row > 0 && inScope(was) && inScope(state) && delta !== 0) {
          note(page, at, { date, repo, issue, kind: "resized", delta });
        }
      } else if (state !== was) {
        this.changedAfterClose.add(replay);
      }
      credited = state === "done" && (credited || finished);
      was = state;
      weighed = weight;
      wasAssigned = assigned;
    }
  }

  days(calendar: WorkCalendar): BurndownDay[] {
    let before = { remaining: 0, done: 0, assigned: 0, dropped: 0 };
    return this.pages.map((page, row) => {
      const remaining = tidy(before.remaining + page.open);
      const done = tidy(before.done + page.done);
      const day = {
        date: page.date,
        working: calendar.isWorking(this.span.start + row),
        scope: tidy(remaining + done),
        done,
        remaining,
        assigned: tidy(before.assigned + page.assigned),
        dropped: tidy(before.dropped + page.dropped),
        velocity: tidy(page.velocity),
        added: tidy(row === 0 ? page.added - page.removed : page.added),
        removed: row === 0 ? 0 : tidy(page.removed),
      };
      before = day;
      return day;
    });
  }

  changes(): Change[] {
    return inTimeOrder(this.pages.map((page) => page.changes)).filter(({ kind, delta }) => kind !== "resized" || delta);
  }

  closes(): Close[] {
    return inTimeOrder(this.pages.map((page) => page.closes));
  }
}

function changeKind(was: Issue["state"], state: Issue["state"]): Change["kind"] | null {
  if (state === "open" && (was === "done" || was === "dropped")) return "reopened";
  if (inScope(was) === inScope(state)) return null;
  return inScope(state) ? "added" : state === "dropped" ? "dropped" : "removed";
}

/** Sizing an issue that was just added, or swapping one size label for another, is one change to a reader. */
function note({ changes }: Page, at: number, change: Change): void {
  // Issues are booked one after another, so an earlier change of the same one is the day's last.
  const last = change.kind === "resized" ? changes.at(-1)?.[1] : undefined;
  if (last?.issue === change.issue && last.repo === change.repo && (last.kind === "added" || last.kind === "resized")) {
    last.delta = tidy(last.delta + change.delta);
  } else {
    changes.push([at, change]);
  }
}

function inTimeOrder<T>(days: [number, T][][]): T[] {
  const entries: T[] = [];
  for (const day of days) for (const timed of day.sort((a, b) => a[0] - b[0])) entries.push(timed[1]);
  return entries;
}
