import type { SnapshotData } from "../snapshot/types.js";
import type { Weigh } from "./ledger.js";
import type { Issue, Person } from "./types.js";

/** Progress by person, busiest first and unassigned last. A shared issue counts in full for each assignee. */
export function peopleOf(counted: readonly Issue[], known: SnapshotData["people"], weigh: Weigh): Person[] {
  const tallies = new Map<string | null, { open: number; closed: number; scope: number; done: number }>();
  for (const { assignees, state, size } of counted) {
    for (const login of assignees.length > 0 ? assignees : [null]) {
      const tally = tallies.get(login) ?? { open: 0, closed: 0, scope: 0, done: 0 };
      tallies.set(login, tally);
      tally[state === "open" ? "open" : "closed"]++;
      tally.scope += weigh(size);
      if (state === "done") tally.done += weigh(size);
    }
  }
  const avatars = new Map<string | null, string | null>(known.map(({ login, avatarUrl }) => [login, avatarUrl]));
  return [...tallies]
    .map(([login, { open, closed, scope, done }]) => ({
      login,
      avatarUrl: avatars.get(login) ?? null,
      open,
      closed,
      // Someone who has only unsized issues has no points to take a share of.
      percent: Math.round(10_000 * (scope > 0 ? done / scope : closed / (open + closed))) / 100,
    }))
    .sort(
      (a, b) =>
        Number(a.login === null) - Number(b.login === null) ||
        b.open - a.open ||
        b.closed - a.closed ||
        (String(a.login) < String(b.login) ? -1 : 1),
    );
}
