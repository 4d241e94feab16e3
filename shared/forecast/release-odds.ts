import type { Count } from "../count/count.js";
import { treadsWater, whyNotConverging } from "./convergence.js";
import { readFlow } from "./flow.js";
import { HORIZON_DAYS, type Odds, refuse, workingTimeAhead } from "./odds.js";
import { chanceWithin, type ReleaseFit, type TimeLeft, timeLeft, timeLeftAsEarlier } from "./release-model.js";
import { ENOUGH_CLOSED, type Work } from "./work.js";

const MILESTONES_REMEMBERED = 10;
const MILESTONES_IN_INTERVAL = 4;

const LEANS_ON_EARLIER = {
  code: "leans_on_earlier",
  message: "Little has closed yet, so the dates rest on how long earlier milestones ran.",
};
const TREADING_WATER = {
  code: "treading_water",
  message:
    "These dates assume that scope will be cut. For now it is not converging: work joins about as fast as it closes.",
};

/** Forecasts a release from its own flow and from how long the repo's earlier milestones ran. */
export function releaseOdds({ span, snapshot, view }: Count, work: Work, fit: ReleaseFit): Odds {
  const dayOf = (time: string): number => span.zone.dayOf(Date.parse(time));
  const finished = snapshot.finishedMilestones
    .filter(({ closedAt }) => Date.parse(closedAt) <= span.cutoff)
    .map(({ createdAt, closedAt }) => [dayOf(createdAt), dayOf(closedAt)] as const)
    .sort((a, b) => b[1] - a[1] || b[0] - a[0])
    .slice(0, MILESTONES_REMEMBERED);
  const workingShare = 1 - view.offDays.length / 7;
  // For those that outlasted this one's age, the working days that they still had to run.
  const earlier = finished
    .map(([created, closed]) => (closed - created - (span.today - span.start)) * workingShare)
    .filter((left) => left > 0);
  const closes = finished.slice(0, MILESTONES_IN_INTERVAL).map(([, closed]) => closed * workingShare);
  const interval = closes.length > 1 ? (Math.max(...closes) - Math.min(...closes)) / (closes.length - 1) : null;
  const hasShipped = finished.length > 0;
  const hasPace = work.done >= ENOUGH_CLOSED && (work.closes > 0 || hasShipped);
  if (!hasPace && earlier.length === 0) {
    const others = hasShipped ? "no recent milestone ran this long" : "there is no earlier milestone to go by";
    return refuse(
      "too_little_history",
      `No forecast yet: too little history. It takes ${ENOUGH_CLOSED} issues closed in it, and ${others}.`,
    );
  }

  const timeBy = workingTimeAhead(span);
  const flow = readFlow(work.days);
  const notConverging = hasPace && whyNotConverging(work, flow, timeBy(HORIZON_DAYS), hasShipped);
  if (notConverging) return { chanceBy: () => 0, note: notConverging, canCut: false };

  const ownShare = hasPace ? 1 : Math.min(work.closes, work.done) / ENOUGH_CLOSED;
  const timeFor = (left: number): TimeLeft => {
    const own = timeLeft(flow, left, interval, fit);
    if (hasPace) return own;
    const theirs = timeLeftAsEarlier(earlier, fit);
    const blend = (key: keyof TimeLeft): number => ownShare * own[key] + (1 - ownShare) * theirs[key];
    return { centre: blend("centre"), spread: blend("spread") };
  };
  return {
    chanceBy: (ahead, share) => chanceWithin(timeFor(share * work.left), timeBy(ahead)),
    note: !hasPace ? LEANS_ON_EARLIER : treadsWater(flow) ? TREADING_WATER : null,
    canCut: hasPace,
  };
}
