import { quantile } from "d3-array";
import { foldDaysOff } from "./flow.js";
import { sum, type WorkDay } from "./work.js";

/** The constants that are fitted to real teams, by `npm run bench sprint-fit`. */
export interface SprintFit {
  /** Output grows as the load to this power: 1 keeps the share that is finished, and 0 the amount. */
  readonly loadPower: number;
  /** The earlier sprints count as this many sprints' worth of the running one's own pace. */
  readonly historyWeight: number;
  /** The variance expected of output before a team's record says otherwise, as a multiple of its mean. */
  readonly dispersion: number;
}

export const SPRINT_FIT: SprintFit = { loadPower: 0.75, historyWeight: 3, dispersion: 3 };

/** A sprint's weight halves with every this many sprints since. */
const HALF_LIFE = 6;
/** A team's own spread is weighed against this many imagined sprints. */
const PRIOR_SPRINTS = 3;
/** Whatever the load, output stays within this many deviations below and above the team's usual amount. */
const FLOOR_DEVIATIONS = 1;
const CEILING_DEVIATIONS = 2;
/** A team that ran out of work could have done more. */
const SPARE_CAPACITY = 1.15;
/** Good sprints stray further from the middle than bad ones. */
const SKEW = 0.15;
/** Half an issue. It keeps ratios finite. */
const LEAST = 0.5;
/** The deviation of the logarithm of the pace after the due day. */
const OVERRUN_SPREAD = { least: 0.2, most: 0.6 };

/** Where the running sprint stands. Amounts are typical issues, and time is in working days. */
export interface Stage {
  readonly age: number;
  readonly timeLeft: number;
  readonly closed: number;
}

/** An earlier sprint from the same stage on, scaled to the time that the running one has left. */
interface Analogue {
  readonly weight: number;
  readonly load: number;
  readonly output: number;
  /** What it did beyond its load, as work joined. */
  readonly surplus: number;
  /** Over the whole sprint. */
  readonly pace: number;
  readonly length: number;
}

/** How much a team gets done. `z` is its luck, in standard deviations; each function rises with it. */
export interface SprintModel {
  /** From now to the due day, with `load` open. It is not limited to the load. */
  outputByDue(load: number, z: number): number;
  /** A working day, after the due day. */
  overrunPace(z: number): number;
  /** A percentile of how far the team has gone beyond its load. */
  surplus(load: number, percentile: number): number;
}

/**
 * Teams finish much the same share of their open work from a given stage, within the amounts that they are used to.
 * `earlier` holds each earlier sprint's days, oldest first; there must be one, and each must have a working day.
 */
export function sprintModel(earlier: readonly (readonly WorkDay[])[], stage: Stage, fit: SprintFit): SprintModel {
  const { age, timeLeft, closed } = stage;
  const analogues = earlier.map((days, index) =>
    analogueOf(days, stage, 2 ** ((index + 1 - earlier.length) / HALF_LIFE)),
  );
  const weights = sum(analogues, ({ weight }) => weight);
  const mean = (amount: (each: Analogue) => number): number =>
    sum(analogues, (each) => each.weight * amount(each)) / weights;
  const usualLoad = mean(({ load }) => load);
  const usualOutput = mean(({ output }) => output);
  const deviation = (miss: (each: Analogue) => number, dispersion: number): number => {
    const imagined = PRIOR_SPRINTS * dispersion * Math.max(usualOutput, LEAST);
    return Math.sqrt((weights * mean((each) => miss(each) ** 2) + imagined) / (weights - 1 + PRIOR_SPRINTS));
  };
  const ofAmount = deviation(({ output }) => output - usualOutput, 1);
  const ofShare = deviation(({ output, load }) => output - (usualOutput * load) / usualLoad, fit.dispersion);

  const ownWeight = age / (age + fit.historyWeight * (age + timeLeft));
  const ownPace = closed / Math.max(age, 1);
  const ownDeviation = Math.sqrt(ownPace * timeLeft * (1 + timeLeft / Math.max(age, 1)));

  const usualPace = mean(({ pace }) => pace);
  const leastPace = LEAST / sum(analogues, ({ length }) => length);
  const pace = Math.max((1 - ownWeight) * usualPace + ownWeight * ownPace, leastPace);
  const paceSpread = Math.sqrt(mean((each) => (each.pace - usualPace) ** 2 + usualPace / each.length)) / pace;

  return {
    outputByDue(load, luck) {
      if (timeLeft === 0) return 0;
      const z = luck + SKEW * Math.abs(luck);
      const byShare = Math.max(usualOutput + z * ofShare, 0) * (load / usualLoad) ** fit.loadPower;
      const floor = usualOutput + (z - FLOOR_DEVIATIONS) * ofAmount;
      const ceiling = usualOutput + (z + CEILING_DEVIATIONS) * ofAmount;
      const byHistory = Math.max(Math.min(Math.max(byShare, floor), ceiling), 0);
      return (1 - ownWeight) * byHistory + ownWeight * Math.max(ownPace * timeLeft + z * ownDeviation, 0);
    },
    overrunPace: (z) => pace * Math.exp(z * Math.min(Math.max(paceSpread, OVERRUN_SPREAD.least), OVERRUN_SPREAD.most)),
    surplus: (load, percentile) =>
      quantile(analogues, percentile, (each) => each.surplus * Math.min(load / each.load, 2)) ?? 0,
  };
}

function analogueOf(calendarDays: readonly WorkDay[], { age, timeLeft }: Stage, weight: number): Analogue {
  const days = foldDaysOff(calendarDays);
  const elapsed = (days.length * age) / (age + timeLeft || 1);
  const row = Math.min(Math.max(Math.ceil(elapsed - 1e-9) - 1, 0), days.length - 1);
  const stillToday = (row + 1 - elapsed) * (days[row]?.closed ?? 0);
  const openAfter = (some: readonly WorkDay[]): number => sum(some, ({ joined, closed }) => joined - closed);
  const closedIn = (some: readonly WorkDay[]): number => sum(some, ({ closed }) => closed);
  const load = openAfter(days.slice(0, row + 1)) + stillToday;
  const output = Math.max(stillToday + closedIn(days.slice(row + 1)), 0);
  const scale = (age + timeLeft) / days.length;
  return {
    weight,
    load: Math.max(load * scale, LEAST),
    output: output * scale * (openAfter(days) < 1e-6 ? SPARE_CAPACITY : 1),
    surplus: Math.max(output - load, 0) * scale,
    pace: Math.max(closedIn(days), 0) / days.length,
    length: days.length,
  };
}
