import type { KnownEvent } from "./state.js";

/** An event's evidence that some milestone bore this title at this time. */
export interface TitleAt {
  readonly at: number;
  readonly title: string;
}

/** A period that an issue spent in one milestone. Either end can lack its event. */
export interface Stay {
  readonly join: TitleAt | null;
  leave: TitleAt | null;
  /** When the stay before it ended: without a join event, it began no earlier. */
  readonly notBefore: number;
  /** Null while the events leave it running. */
  endedAt: number | null;
  /** Null until its titles have been matched to a milestone. */
  milestone: number | null;
}

/** The two events of one move can be stamped a little apart, in either order. */
const MOVE_SECONDS = 5;

/** Reads an issue's events, oldest first, as stays. An issue is in one milestone at a time. */
export function staysOf(events: readonly KnownEvent[]): Stay[] {
  const stays: Stay[] = [];

  function join(seen: TitleAt): void {
    const last = stays.at(-1);
    if (last) last.endedAt ??= seen.at;
    stays.push({ join: seen, leave: null, notBefore: seen.at, endedAt: null, milestone: null });
  }

  function leave(seen: TitleAt): void {
    const { at, title } = seen;
    const last = stays.at(-1);
    if (last?.join && last.endedAt === null && at - last.join.at <= MOVE_SECONDS && title !== last.join.title) {
      // The second half of a move whose join came first.
      const left = stays.at(-2);
      if (left) left.leave ??= seen;
      else stays.unshift({ join: null, leave: seen, notBefore: 0, endedAt: last.join.at, milestone: null });
    } else if (last && last.endedAt === null) {
      last.leave = seen;
      last.endedAt = at;
    } else if (last?.leave?.title !== title) {
      stays.push({ join: null, leave: seen, notBefore: last?.endedAt ?? 0, endedAt: at, milestone: null });
    }
  }

  for (const [at, tallies] of movesBySecond(events)) {
    const left = [...tallies].find(([, net]) => net < 0);
    const joined = [...tallies].findLast(([, net]) => net > 0);
    if (left) leave({ at, title: left[0] });
    if (joined) join({ at, title: joined[0] });
  }
  return stays;
}

/** Joins less leaves, for each title. Order within a second means little, and events can come twice. */
function movesBySecond(events: readonly KnownEvent[]): Map<number, Map<string, number>> {
  const seconds = new Map<number, Map<string, number>>();
  for (const { at, kind, name } of events) {
    if (!kind.endsWith("milestoned")) continue;
    const tallies = seconds.get(at) ?? new Map<string, number>();
    seconds.set(at, tallies.set(name, (tallies.get(name) ?? 0) + (kind === "milestoned" ? 1 : -1)));
  }
  return seconds;
}
