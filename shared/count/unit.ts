import type { View } from "../view/view.js";
import type { CountedPlan } from "./counted-plan.js";
import { inScope } from "./replay.js";
import { lastMoment, type Trace } from "./trace.js";
import type { Burndown } from "./types.js";
import { coveredByFamily } from "./weights.js";

/** The unit goes by the whole plan, so that a filter or a what-if does not change it. */
export function chooseUnit(
  { unfiltered, times }: CountedPlan,
  { unit, unsized }: View,
  sizeField?: string,
): Burndown["unit"] {
  if (unit === "issues") return unit;
  const hasSize = ({ moments }: Trace): boolean => moments.some(({ size }) => size !== null);
  // Points where nothing has a size would read "0 of 0".
  if (unit === "points") return unsized > 0 || unfiltered.length === 0 || unfiltered.some(hasSize) ? unit : "issues";

  const covered = coveredByFamily(unfiltered);
  const ever = unfiltered.filter((trace) => !covered.has(trace));
  const kept = ever.filter((trace) => {
    const { state, at } = lastMoment(trace);
    return inScope(state) || (state === "removed" && at >= times.ending);
  });
  // A plan that was emptied keeps the unit of the days on which it held work.
  const counted = kept.length > 0 ? kept : ever;
  const sized = counted.filter((trace) => lastMoment(trace).size !== null).length;
  // A sprint that is still to be planned is in points if a field holds the team's sizes.
  return (sized > 0 || sizeField) && 2 * sized >= counted.length ? "points" : "issues";
}
