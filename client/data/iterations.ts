import type { Day } from "../../shared/calendar/day.js";
import type { MilestoneSummary } from "../../shared/snapshot/types.js";

/** A row of `iterations.json`. */
export interface Iteration {
  readonly id: string;
  readonly title: string;
  readonly start: Day | null;
  readonly due: Day | null;
}

/** A project's iterations, and then the whole project, for a menu that is written for milestones. */
export function asMilestones(iterations: readonly Iteration[], now: number): MilestoneSummary[] {
  const today = new Date(now).toISOString().slice(0, 10);
  return [...iterations, { id: "all", title: "Whole project", start: null, due: null }].map((iteration, index) => {
    const closedAt = iteration.due && iteration.due < today ? iteration.due : null;
    return {
      ...iteration,
      number: index + 1,
      state: closedAt ? "closed" : "open",
      closedAt,
      // The list says nothing of these, and the menu shows none of them.
      ...{ url: "", createdAt: "", openItems: 0, closedItems: 0 },
    };
  });
}
