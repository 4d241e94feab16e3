import type { Flow } from "./flow.js";
import { normalBelow } from "./odds.js";
import { sum } from "./work.js";

/** A log-normal distribution of the working days left: the mean and deviation of their logarithm. */
export interface TimeLeft {
  readonly centre: number;
  readonly spread: number;
}

/** How an open-ended milestone ends. These three are fitted to real ones, by `npm run bench release-fit`. */
export interface ReleaseFit {
  /** How far its time left follows its age, and not its backlog. */
  readonly ageWeight: number;
  /** The time left that age suggests, as a share of that age. */
  readonly ageShare: number;
  readonly spread: number;
}

/** Round values from the flat middle of the fit, leaning late: the back-test has few early cuts, where dates run early. */
export const RELEASE_FIT: ReleaseFit = { ageWeight: 0.8, ageShare: 0.36, spread: 0.9 };

/** A milestone is half open-ended when this share of its scope was unplanned, or when it is this idle. */
const HALF_UNPLANNED = 0.5;
const HALF_IDLENESS = 1;
/** How far an open-ended milestone's time left follows the repo's release interval, and not its own age. */
const INTERVAL_WEIGHT = 0.25;
/** Teams do not let new work take more than this share of their pace for long: they shed scope. */
const MOST_CREEP = 0.6;
/** Pace wanders. The variance of its logarithm grows by this for each working day ahead, up to a limit. */
const DRIFT_A_DAY = 1 / 400;
const MOST_DRIFT = 0.5;
/** Working days added to the age, which says little in the first week. */
const HEAD_START = 5;
/** Earlier milestones are weighed against this many imagined ones, so that one or two cannot decide. */
const PRIOR_MILESTONES = 2;

/**
 * A planned milestone ends when its work runs out; an open-ended one, when somebody decides to ship.
 * This blends the two by how open-ended the milestone has been. `interval` is the usual number of working days from
 * one of the repo's releases to the next, where that is known.
 */
export function timeLeft(flow: Flow, left: number, interval: number | null, fit: ReleaseFit): TimeLeft {
  const backlog = timeLeftByBacklog(flow, left);
  const [age, usual] = [flow.age + HEAD_START, (interval ?? flow.age) + HEAD_START];
  const byAge = Math.log(fit.ageShare * age * (usual / age) ** INTERVAL_WEIGHT);

  const planned = 1 / (1 + (flow.unplanned / HALF_UNPLANNED) ** 2) / (1 + (flow.idleness / HALF_IDLENESS) ** 2);
  return {
    centre: backlog.centre + (1 - planned) * fit.ageWeight * (byAge - backlog.centre),
    spread: Math.sqrt(planned * backlog.spread ** 2 + (1 - planned) * fit.spread ** 2),
  };
}

/** The time until the work runs out, at the pace net of creep. */
export function timeLeftByBacklog(flow: Flow, left: number): TimeLeft {
  const net = flow.pace - Math.min(flow.creep, MOST_CREEP * flow.pace);
  const toRunOut = left / net;
  const luck = Math.log1p(flow.variance / net / left);
  const paceDoubt = Math.log1p(flow.variance / net ** 2 / flow.evidence);
  const drift = Math.min(toRunOut * DRIFT_A_DAY, MOST_DRIFT);
  return { centre: Math.log(toRunOut) - luck / 2, spread: Math.sqrt(luck + paceDoubt + drift) };
}

/** The time left if this milestone goes as earlier ones did. It takes at least one. */
export function timeLeftAsEarlier(earlier: readonly number[], fit: ReleaseFit): TimeLeft {
  const count = earlier.length;
  const centre = sum(earlier, Math.log1p) / count;
  const squares = sum(earlier, (days) => (Math.log1p(days) - centre) ** 2);
  const variance = (squares + PRIOR_MILESTONES * fit.spread ** 2) / (count - 1 + PRIOR_MILESTONES);
  return { centre, spread: Math.sqrt(variance * (1 + 1 / count)) };
}

/** The chance of finishing within so many working days. */
export function chanceWithin({ centre, spread }: TimeLeft, days: number): number {
  // Dates are rounded to the nearest day: rounding up would make a near 50% date hold far more than half the time.
  return normalBelow((Math.log(days + Math.min(days, 1) / 2) - centre) / spread);
}
