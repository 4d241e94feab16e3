import { DAY_MS, dayNumber } from "../calendar/day.js";
import { BurnlineError } from "../errors.js";
import type { RepoState } from "../history/state.js";
import { isVersionTitle, mayBeSprint, seriesOf } from "../snapshot/series.js";
import { MAX_SPRINT_DAYS } from "../snapshot/sprint-signs.js";
import type { MilestoneSummary } from "../snapshot/types.js";
import type { MilestoneSelector } from "./milestones.js";

export const DORMANT_MS = 90 * DAY_MS;
/** A short release past its due date is still being worked on if something closed in it this recently. */
const STILL_WORKED_ON_MS = 14 * DAY_MS;
/** The loader knows no time zone, so a due day lasts until the working day has ended in the Americas. */
const DAY_END_SLACK_MS = DAY_MS / 3;
/** An open milestone counts as live until its issues are read. After this many are read, the rest get no such benefit. */
const MAX_MILESTONES_PROBED = 10;

/** From the most current to the least. */
const RANKS = [
  "running sprint",
  "next sprint",
  "recent closes",
  "recent additions",
  "ended sprint",
  "just finished",
  "dormant",
  "empty",
  "closed",
] as const;
type Rank = (typeof RANKS)[number];

interface Activity {
  /** Epoch milliseconds. */
  closedAt: number;
  addedAt: number;
  openItems: number;
  closedItems: number;
}

const NO_ACTIVITY: Readonly<Activity> = { closedAt: 0, addedAt: 0, openItems: 0, closedItems: 0 };

/**
 * A repo's milestones, the one that the team is working on first. The order can change once the first one's issues are
 * read, as only they show whether it is dormant.
 */
export function rankMilestones(state: RepoState, now: number): MilestoneSummary[] {
  const series = seriesOf(state.milestones);
  const activity = activityOf(state);
  const probed = state.milestones.filter((each) => !each.closedAt && state.tracked[each.number]).length;
  const today = Math.floor((now - DAY_END_SLACK_MS) / DAY_MS);
  const dueOf = ({ due }: MilestoneSummary): number => (due ? dayNumber(due) : Infinity);
  const isOver = (each: MilestoneSummary): boolean =>
    each.closedAt !== null || dueOf(each) < today || (each.openItems === 0 && each.closedItems > 0);

  function rankOf(milestone: MilestoneSummary): Rank {
    const { number, title, closedAt } = milestone;
    if (closedAt) return "closed";
    const known = activity.get(number) ?? NO_ACTIVITY;
    // GitHub's counters can be stuck at 0, so then the issues that have been seen count.
    const { openItems, closedItems } = milestone.openItems + milestone.closedItems > 0 ? milestone : known;
    const links = series.get(number);
    const isUnread = !state.tracked[number] && probed < MAX_MILESTONES_PROBED;
    const daysLeft = dueOf(milestone) - today;
    const isRelease = isVersionTitle(title);
    const isSprint = mayBeSprint(milestone, links);
    const isNear = isSprint && !isRelease && daysLeft >= 0 && daysLeft <= MAX_SPRINT_DAYS;
    const previous = links?.previous;
    const start = milestone.start ? dayNumber(milestone.start) : previous ? dueOf(previous) : -Infinity;
    const isRunning = isNear && start <= today;
    if (openItems + closedItems === 0) return isRunning && isUnread ? "running sprint" : "empty";
    const assumed = isUnread ? now : 0;
    const sinceClose = now - Math.max(known.closedAt, closedItems > 0 ? assumed : 0);
    const isDormant = Math.min(sinceClose, now - Math.max(known.addedAt, assumed)) > DORMANT_MS;
    if (openItems === 0) return isDormant ? "dormant" : "just finished";

    if (isRunning) return "running sprint";
    if (isNear && previous && isOver(previous)) return "next sprint";
    const next = links?.next;
    const hasSuccessor = next !== undefined && (next.openItems + next.closedItems > 0 || activity.has(next.number));
    if (isSprint && daysLeft < 0 && hasSuccessor && !(isRelease && sinceClose <= STILL_WORKED_ON_MS)) {
      return isDormant ? "dormant" : "ended sprint";
    }
    return isDormant ? "dormant" : sinceClose <= DORMANT_MS ? "recent closes" : "recent additions";
  }

  /** Within a rank: the one due soonest, then the largest. Of those that are over, the latest. */
  function orderOf(milestone: MilestoneSummary, rank: Rank): number[] {
    const { closedAt, due, openItems, closedItems, number } = milestone;
    const isLatestFirst = due !== null && (rank === "ended sprint" || rank === "just finished");
    const time = closedAt ? -Date.parse(closedAt) : isLatestFirst ? -dueOf(milestone) : dueOf(milestone);
    return [RANKS.indexOf(rank), time, due ? 0 : -openItems - closedItems, number];
  }

  return state.milestones
    .map((milestone) => ({ milestone, order: orderOf(milestone, rankOf(milestone)) }))
    .sort((a, b) => a.order.map((value, index) => value - (b.order[index] as number)).find(Boolean) ?? 0)
    .map(({ milestone }) => milestone);
}

/** When each milestone last had an issue closed or added, as far as its issues are known. */
export function activityOf({ issues, events }: RepoState): Map<number, Activity> {
  const joins = new Map<number, number>();
  for (const { kind, issue, at } of events) {
    if (kind === "milestoned") joins.set(issue, Math.max(at, joins.get(issue) ?? 0));
  }
  const activity = new Map<number, Activity>();
  for (const { number, milestone, createdAt, closedAt, goneAt } of Object.values(issues)) {
    if (milestone === null || goneAt) continue;
    const known = activity.get(milestone) ?? { ...NO_ACTIVITY };
    known[closedAt === null ? "openItems" : "closedItems"]++;
    known.closedAt = Math.max(known.closedAt, (closedAt ?? 0) * 1000);
    known.addedAt = Math.max(known.addedAt, (joins.get(number) ?? createdAt) * 1000);
    activity.set(milestone, known);
  }
  return activity;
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
