import { BurnlineError } from "../errors.js";
import type { MilestoneSummary } from "../snapshot/types.js";

export type MilestoneSelector = number | "current";

export function parseMilestoneSelector(text: string): MilestoneSelector {
  if (text === "current") return text;
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  const message = `${JSON.stringify(text.slice(0, 40))} is not a milestone. Give its number, which ends its address on GitHub, or "current".`;
  throw new BurnlineError("bad_milestone", message, { status: 400 });
}

/** `current` is the open milestone due soonest, then the largest open one with no due date, then the last one closed. */
export function chooseMilestone(
  repo: string,
  milestones: readonly MilestoneSummary[],
  selector: MilestoneSelector,
): MilestoneSummary {
  const ranked = [...milestones].sort((a, b) => urgency(a) - urgency(b) || a.number - b.number);
  const [first] = ranked;
  if (!first) {
    const message = `${repo} has no milestones. Create one on GitHub, under Issues, and add issues to it.`;
    throw new BurnlineError("no_milestones", message, { status: 404 });
  }
  const chosen = selector === "current" ? first : ranked.find(({ number }) => number === selector);
  if (chosen) return chosen;
  const some = ranked.slice(0, 5).map(({ number }) => number);
  const message = `${repo} has no milestone ${selector}. Use "current", or a number such as ${some.join(", ")}.`;
  throw new BurnlineError("milestone_not_found", message, { status: 404 });
}

/** Later than any date, in epoch milliseconds. */
const NEVER = 1e15;

function urgency({ closedAt, due, openItems, closedItems }: MilestoneSummary): number {
  if (closedAt) return 3 * NEVER - Date.parse(closedAt);
  return due ? Date.parse(due) : NEVER - openItems - closedItems;
}
