import { dayFromNumber } from "../calendar/day.js";
import type { Neighbour, Plan, SnapshotData, Warning } from "../snapshot/types.js";
import type { ReportClock } from "./clock.js";

/** A plan with the titles and dates that were seen at the cut-off. */
export function asItStood<Given extends Plan | SnapshotData>(plan: Given, cutoff: number): Given {
  const then = <Milestone extends Neighbour | undefined>(milestone: Milestone): Milestone => {
    const former = milestone?.former?.find(({ until }) => Date.parse(until) > cutoff);
    return former ? { ...milestone, ...former } : milestone;
  };
  const { earlier, parts } = plan as SnapshotData;
  return {
    ...plan,
    milestone: then(plan.milestone),
    previous: then(plan.previous),
    next: then(plan.next),
    earlier: earlier?.map((each) => asItStood(each, cutoff)),
    parts: parts?.map((each) => asItStood(each, cutoff)),
  };
}

/** Says where the due date was, if it was moved after the start. A late plan must not pass for punctual. */
export function dueMovedWarning(
  { milestone }: Plan,
  { zone, cutoff, start }: ReportClock & { start: number },
): Warning[] {
  const dayOf = (until: string): number => zone.dayOf(Date.parse(until));
  const past =
    milestone.former?.filter(({ until, due }) => due && Date.parse(until) <= cutoff && dayOf(until) > start) ?? [];
  const [first] = past;
  const last = past.findLast(({ due }) => due !== milestone.due);
  if (!first || !last || first.due === milestone.due) return [];
  const change = milestone.due ? `moved to ${milestone.due}` : "removed";
  return [
    {
      code: "due_moved",
      message: `The due date was ${first.due}. It was ${change} on ${dayFromNumber(dayOf(last.until))}.`,
    },
  ];
}
