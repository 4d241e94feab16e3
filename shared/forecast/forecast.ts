import { type Day, dayFromNumber, dayNumber } from "../calendar/day.js";
import { workCalendar } from "../calendar/work-calendar.js";
import type { Burndown } from "../report/types.js";
import { HORIZON_DAYS, treadsWater, whyNotConverging } from "./convergence.js";
import { readFlow } from "./flow.js";
import { chanceWithin, FITTED, type Fitted, type TimeLeft, timeLeft, timeLeftAsEarlier } from "./model.js";
import type { Outlook, Past } from "./types.js";
import type { Work } from "./work.js";

export type Prediction = Pick<Outlook, "forecast" | "forecastNote" | "cut">;

/** Fewer closed issues than this say too little about a pace. */
const ENOUGH_CLOSED = 3;
const MILESTONES_REMEMBERED = 10;
const LIKELY = 0.85;

const BEYOND_HORIZON = { code: "beyond_horizon", message: "A date that is missing is more than five years away." };
const LEANS_ON_EARLIER = {
  code: "leans_on_earlier",
  message: "Little has closed yet, so the dates rest on how long earlier milestones ran.",
};
const TREADING_WATER = {
  code: "treading_water",
  message:
    "These dates assume that scope will be cut. For now it is not converging: work joins about as fast as it closes.",
};

/** Forecasts a milestone that has open issues. Nothing is drawn at random: the same inputs give the same dates. */
export function predict(burndown: Burndown, work: Work, past: Past, fitted: Fitted = FITTED): Prediction {
  const { milestone, totals, closes, days } = burndown;
  if (milestone.state === "closed")
    return refuse("closed_unfinished", "No forecast: the milestone was closed with issues still open.");
  if (days.length === 0) return refuse("not_started", "No forecast: the milestone has not started.");

  const earlier = earlierTimesLeft(burndown, past);
  const hasShipped = past.finishedMilestones.length > 0;
  const hasPace = totals.closed >= ENOUGH_CLOSED && (closes.length > 0 || hasShipped);
  if (!hasPace && earlier.length === 0) {
    const others = hasShipped ? "no recent milestone ran this long" : "there is no earlier milestone to go by";
    return refuse(
      "too_little_history",
      `No forecast yet: too little history. It takes ${ENOUGH_CLOSED} issues closed in it, and ${others}.`,
    );
  }

  const today = dayNumber(burndown.today);
  const timeBy = workingTimeAhead(burndown, past.todayElapsed ?? 1);
  const flow = readFlow(work.days);
  const notConverging = hasPace && whyNotConverging(work, flow, timeBy.at(-1) ?? 0, hasShipped);
  if (notConverging) {
    return {
      forecast: { p50: null, p85: null, p95: null, onTime: milestone.due ? 0 : null },
      forecastNote: notConverging,
      cut: null,
    };
  }

  const ownShare = hasPace ? 1 : Math.min(closes.length, totals.closed) / ENOUGH_CLOSED;
  const timeFor = (left: number): TimeLeft => {
    const own = timeLeft(flow, left, earlier, fitted);
    if (hasPace) return own;
    const theirs = timeLeftAsEarlier(earlier, fitted);
    const blend = (key: keyof TimeLeft): number => ownShare * own[key] + (1 - ownShare) * theirs[key];
    return { centre: blend("centre"), spread: blend("spread") };
  };
  const time = timeFor(work.left);
  const dateFor = (chance: number): Day | null => {
    const ahead = firstWhere(timeBy.length, (index) => chanceWithin(time, timeBy[index] ?? 0) >= chance);
    return ahead < timeBy.length ? dayFromNumber(today + ahead) : null;
  };
  const timeToDue = milestone.due ? (timeBy[Math.min(dayNumber(milestone.due) - today, HORIZON_DAYS)] ?? 0) : null;
  // Rounded down, so that it reaches 0.85 exactly when the 85% date is in time. Nothing is certain.
  const onTime = timeToDue === null ? null : Math.min(Math.floor(chanceWithin(time, timeToDue) * 100), 99) / 100;
  const forecast = { p50: dateFor(0.5), p85: dateFor(LIKELY), p95: dateFor(0.95), onTime };

  const isLikely = (left: number): boolean => left < 1e-9 || chanceWithin(timeFor(left), timeToDue ?? 0) >= LIKELY;
  const cut = (onTime ?? 0) >= LIKELY ? 0 : timeToDue && hasPace ? leastCut(totals.remaining, work, isLikely) : null;
  const caveat = !forecast.p95
    ? BEYOND_HORIZON
    : !hasPace
      ? LEANS_ON_EARLIER
      : treadsWater(flow)
        ? TREADING_WATER
        : null;
  return { forecast, forecastNote: caveat && { ...caveat }, cut };
}

/** The fewest whole points or issues to take out so that the work then left is likely to be in time. */
function leastCut(remaining: number, work: Work, isLikely: (left: number) => boolean): number | null {
  const isEnough = (amount: number): boolean => isLikely(work.left - Math.min(amount, remaining) / work.typical);
  return isEnough(remaining) ? Math.min(firstWhere(Math.ceil(remaining), isEnough), remaining) : null;
}

function refuse(code: string, message: string): Prediction {
  return { forecast: null, forecastNote: { code, message }, cut: null };
}

/** For the latest milestones that outlasted this one's age, the working days that they still had to run. */
function earlierTimesLeft({ days, offDays }: Burndown, { finishedMilestones }: Past): number[] {
  return finishedMilestones
    .map(({ created, closed }) => [dayNumber(created), dayNumber(closed)] as const)
    .sort((a, b) => b[1] - a[1] || b[0] - a[0])
    .slice(0, MILESTONES_REMEMBERED)
    .map(([created, closed]) => (closed - created + 1 - days.length) * (1 - offDays.length / 7))
    .filter((left) => left > 0);
}

/** The working days from now to the end of today, of tomorrow, and so on to the horizon. */
function workingTimeAhead(burndown: Burndown, todayElapsed: number): number[] {
  const { isWorking } = workCalendar(burndown);
  const today = dayNumber(burndown.today);
  const times = [isWorking(today) ? 1 - todayElapsed : 0];
  for (let ahead = 1; ahead <= HORIZON_DAYS; ahead++) times.push((times[ahead - 1] ?? 0) + +isWorking(today + ahead));
  return times;
}

/** The first whole number below `end` that passes a test which, once passed, stays passed; else `end`. */
function firstWhere(end: number, passes: (value: number) => boolean): number {
  let [low, high] = [0, end];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
