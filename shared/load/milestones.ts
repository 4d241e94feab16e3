import { BurnlineError } from "../errors.js";
import type { MilestoneSummary } from "../snapshot/types.js";

export type MilestoneSelector = number | "current";

export function parseMilestoneSelector(text: string): MilestoneSelector {
  if (text === "current") return text;
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  const message = `${JSON.stringify(text.slice(0, 40))} is not a milestone. Give its number, which ends its address on GitHub, or "current".`;
  throw new BurnlineError("bad_milestone", message, { status: 400 });
}

/** Picks from a list whose first is the current one. Throws a BurnlineError if there is no such milestone. */
export function chooseMilestone(
  repo: string,
  ranked: readonly MilestoneSummary[],
  selector: MilestoneSelector,
): MilestoneSummary {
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
