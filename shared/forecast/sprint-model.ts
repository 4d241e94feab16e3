import { quantileSorted } from "d3-array";
import { foldDaysOff } from "./flow.js";
import { sum, type WorkDay } from "./work.js";

/** The constants that are fitted to real teams, by `npm run bench sprint-fit`. */
export interface SprintFit {
  /** Output grows as the load to this power: 1 keeps the share that is finished, and 0 the amount. */
  readonly loadPower: number;
  /** The earlier sprints count as this many sprints' worth of the running one's own pace. */
  readonly historyWeight: number;
  /** The deviation of the square root of output, until a team's record says otherwise. Random closes would give 0.5. */
  readonly spread: number;
}

export const SPRINT_FIT: SprintFit = { loadPower: 0.75, historyWeight: 2, spread: 0.8 };

/** A sprint's weight halves with every this many sprints since. */
const HALF_LIFE = 4;
/** A team's own spread is weighed against this many imagined sprints. */
const PRIOR_SPRINTS = 3;
/** A light load lowers output by at most this many deviations from the team's usual amount. */
const FLOOR_DEVIATIONS = 0.5;
/** A team that ran out of work could have done more. */
const SPARE_CAPACITY = 1.15;
/** Where a sprint's carry-over is unknown, it is taken to be this share of what the sprint did. */
const UNSEEN_LOAD = 0.3;
/** Such sprints widen the spread by this share. */
const UNSEEN_SPREAD = 0.3;
/** Half an issue. It keeps ratios finite. */
const LEAST = 0.5;
/** The deviation of the logarithm of the pace over a long overrun. A short one adds the luck of single closes. */
const OVERRUN_SPREAD = 0.25;
/** Teams turn to the next sprint, so the days since the due day soon outweigh this many at the usual pace. */
const PRIOR_OVERRUN_DAYS = 2;

/** Where the running sprint stands. Amounts are typical issues, and time is in working days. */
export interface Stage {
  /** From the start through today or the due day, whichever is first. */
  readonly days: readonly WorkDay[];
  readonly timeLeft: number;
  /** The days after the due day. */
  readonly overrun: readonly WorkDay[];
}

export interface PastSprint {
  readonly days: readonly WorkDay[];
  /** Its days lack the work that was moved out unfinished. */
  readonly carryOverUnknown: boolean;
}

/** An earlier sprint from the same stage on, scaled to the length of the running one. */
interface Analogue {
  readonly load: number;
  readonly output: number;
  /** What it did beyond its load, as work joined. */
  readonly surplus: number;
  /** Over the whole sprint. */
  readonly pace: number;
  /** What joined from that stage on, less what was removed. */
  readonly joined: number;
  /** 1 if it ended with work open, else 0. */
  readonly unfinished: number;
  /** 1 if its carry-over is unknown, else 0. */
  readonly unknown: number;
}

/** How much a team gets done. `z` is its luck, in standard deviations; each function rises with it. */
export interface SprintModel {
  /** From now to the due day, with `load` open. It is not limited to the load. */
  outputByDue(load: number, z: number): number;
  /** In this much working time after the due day. */
  outputAfterDue(time: number, z: number): number;
  /** A percentile of how far the team has gone beyond its load. */
  surplus(load: number, percentile: number): number;
  /** How much usually joins from now to the due day. */
  readonly joins: number;
  /** The share of the team's sprints that end with work open. */
  readonly unfinished: number;
}

const timeIn = (days: readonly WorkDay[]): number => sum(days, ({ time }) => time);
const openAfter = (days: readonly WorkDay[]): number => sum(days, ({ joined, closed }) => joined - closed);
const closedIn = (days: readonly WorkDay[]): number =>
  Math.max(
    sum(days, ({ closed }) => closed),
    0,
  );

/**
 * Teams finish much the same share of their open work from a given stage, within the amounts that they are used to.
 * Spreads are taken on the square root of output, where small and large teams vary about equally.
 * `earlier` is oldest first; there must be one, and each must have a working day.
 */
export function sprintModel(earlier: readonly PastSprint[], stage: Stage, fit: SprintFit): SprintModel {
  const { days, timeLeft, overrun } = stage;
  const age = timeIn(days);
  const analogues = earlier.map((each) => analogueOf(each, age, timeLeft));
  const total = (amount: (each: Analogue) => number): number =>
    analogues.reduce((older, each) => older * 2 ** (-1 / HALF_LIFE) + amount(each), 0);
  const weights = total(() => 1);
  const usual = (key: keyof Analogue): number => total((each) => each[key]) / weights;
  const usualLoad = usual("load");
  // One imagined sprint at an even pace, so that a few quiet last days do not rule out a close.
  const usualOutput = (total(({ output }) => output) + usual("pace") * timeLeft) / (weights + 1);
  const response = (load: number): number => (load / usualLoad) ** fit.loadPower;
  const misses = total(({ load, output }) => (Math.sqrt(output) - Math.sqrt(usualOutput * response(load))) ** 2);
  // The last hours leave less and less room for luck.
  const imagined = PRIOR_SPRINTS * fit.spread ** 2 * Math.min(timeLeft, 1);
  const spread =
    (1 + UNSEEN_SPREAD * usual("unknown")) * Math.sqrt((misses + imagined) / (weights - 1 + PRIOR_SPRINTS));
  const vary = (amount: number, z: number): number => Math.max(Math.sqrt(amount) + z * spread, 0) ** 2;
  // Only the team's own record can show that it stretches: a steady team is promised no more for taking on more.
  const stretch = Math.sqrt(total(({ output }) => (Math.sqrt(output) - Math.sqrt(usualOutput)) ** 2) / weights);
  const mostOutput = (Math.sqrt(usualOutput) + stretch) ** 2;

  const ownWeight = age / (age + fit.historyWeight * (age + timeLeft) || 1);
  const blend = (theirs: number, own: number): number => theirs + ownWeight * (own - theirs);
  const ownPace = closedIn(days) / Math.max(age, 1);
  const pace = Math.max(blend(usual("pace"), ownPace), LEAST / Math.max(age + timeLeft, 1));
  const latePace = (PRIOR_OVERRUN_DAYS * pace + closedIn(overrun)) / (PRIOR_OVERRUN_DAYS + timeIn(overrun));

  return {
    joins: usual("joined"),
    unfinished: usual("unfinished"),
    outputByDue(load, z) {
      // A bad sprint is no worse for being light, or each cut would call for another.
      const floor = vary(usualOutput, z - FLOOR_DEVIATIONS * Math.min(Math.max(z + 1, 0), 1));
      const byShare = Math.max(vary(usualOutput, z) * response(load), floor);
      const byHistory = Math.min(byShare, vary(mostOutput, z));
      return timeLeft > 0 ? blend(byHistory, vary(ownPace * timeLeft, z)) : 0;
    },
    outputAfterDue: (time, z) =>
      latePace * time * Math.exp(z * Math.sqrt(OVERRUN_SPREAD ** 2 + 1 / (latePace * time + 1))),
    surplus(load, percentile) {
      // The next sprint falls outside a few earlier ones more often than their own percentiles say.
      const widened = 0.5 + ((percentile - 0.5) * (earlier.length + 1)) / (earlier.length - 1 || 1);
      const surpluses = analogues.map((each) => each.surplus * Math.min(load / each.load, 2)).sort((a, b) => a - b);
      return quantileSorted(surpluses, widened) ?? 0;
    },
  };
}

function analogueOf({ days: calendarDays, carryOverUnknown }: PastSprint, age: number, timeLeft: number): Analogue {
  const days = foldDaysOff(calendarDays);
  const scale = (age + timeLeft) / days.length;
  const elapsed = age / (scale || 1);
  const row = Math.max(Math.ceil(elapsed - 1e-9) - 1, 0);
  const stillToday = (row + 1 - elapsed) * (days[row]?.closed ?? 0);
  const load = (openAfter(days.slice(0, row + 1)) + stillToday) * scale;
  const output = Math.max(stillToday + closedIn(days.slice(row + 1)), 0) * scale;
  // A team that finished early was idle from then on for want of work, so that says nothing against its pace.
  const ranOut = !carryOverUnknown && openAfter(days) < 1e-6;
  const busyDays = ranOut ? days.findLastIndex(({ closed }) => closed > 0) + 1 : days.length;
  const pace = closedIn(days) / (busyDays || 1);
  return {
    load: Math.max(load, LEAST) + (carryOverUnknown ? UNSEEN_LOAD * closedIn(days) * scale : 0),
    output: ranOut ? Math.max(output * SPARE_CAPACITY, pace * timeLeft) : output,
    surplus: Math.max(output - load, 0),
    pace,
    joined: sum(days.slice(row + 1), ({ joined }) => joined) * scale,
    unfinished: +!ranOut,
    unknown: +carryOverUnknown,
  };
}
