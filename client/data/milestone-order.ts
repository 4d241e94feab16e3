import type { MilestoneSummary } from "../../shared/snapshot/types.js";

/** Open milestones by due date, undated ones after them; then closed ones, latest first. */
export function byUrgency(a: MilestoneSummary, b: MilestoneSummary): number {
  if (a.state !== b.state) return a.state === "open" ? -1 : 1;
  const order =
    a.state === "open" ? (a.due ?? "9").localeCompare(b.due ?? "9") : `${b.closedAt}`.localeCompare(`${a.closedAt}`);
  return order || a.number - b.number;
}
