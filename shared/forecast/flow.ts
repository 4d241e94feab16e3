import { sum, type WorkDay } from "./work.js";

/** How work has moved lately. Amounts are typical issues, and time is in working days. */
export interface Flow {
  readonly age: number;
  /** Closed a day. */
  readonly pace: number;
  /** Joined a day, less removed. */
  readonly creep: number;
  /** Of one day's net change. */
  readonly variance: number;
  /** How many days' worth of evidence stands behind those three. */
  readonly evidence: number;
  /** Days without a close for each day with one. */
  readonly idleness: number;
  /** The share of the scope that joined after planning. */
  readonly unplanned: number;
  /** The days since planning ended, with days off folded in. */
  readonly underWay: readonly WorkDay[];
}

const HALF_LIFE = 10;
/** What joins before this share of the closes so far is the plan: milestones are seldom filled on their first day. */
const PLANNING_SHARE = 0.1;
/** Of the wait before work began, only this many usual gaps between closes count against the pace. */
const LEAD_IN_GAPS = 4;
/** Until the record says otherwise, issues are taken to come and go at random: this many days' worth of that belief. */
const PRIOR_DAYS = 3;
/** Jeffreys' prior for a rate. It keeps the pace above zero. */
const PRIOR_CLOSES = 0.5;

export function readFlow(days: readonly WorkDay[]): Flow {
  // What joins today counts as work left, and as creep only from tomorrow, so that adding work never brings a date forward.
  const all = foldDaysOff(days.map((day, row) => (row > 0 && row === days.length - 1 ? { ...day, joined: 0 } : day)));
  const closedInAll = sum(all, (day) => day.closed);
  let closedSoFar = 0;
  const planEnd = all.findIndex((day) => {
    closedSoFar += day.closed;
    return closedSoFar > PLANNING_SHARE * Math.max(closedInAll, 0);
  });
  const lastPlanned = Math.max(planEnd, 0);
  const underWay = all.slice(lastPlanned + 1);
  const planned = Math.max(
    sum(all.slice(0, lastPlanned + 1), (day) => day.joined),
    1,
  );
  const joinedLate = Math.max(
    sum(underWay, (day) => day.joined),
    0,
  );
  const usualGap = (underWay.length + 1) / (underWay.filter((day) => day.closed > 0).length + 1);

  const recent = all
    .map(({ time, closed, joined }, index) => ({
      time,
      closed,
      joined: index > lastPlanned ? joined : 0,
      weight: 2 ** ((index + 1 - all.length) / HALF_LIFE),
    }))
    .slice(Math.max(lastPlanned - Math.ceil(LEAD_IN_GAPS * usualGap), 0));
  const total = (amount: (day: (typeof recent)[number]) => number): number =>
    sum(recent, (day) => day.weight * amount(day));
  const time = Math.max(
    total((day) => day.time),
    1,
  );
  const evidence = Math.max(time ** 2 / total((day) => day.weight), 1);
  const closed = total((day) => day.closed);
  const joined = total((day) => day.joined);
  const pace = (Math.max(closed, 0) + PRIOR_CLOSES) / time;
  // A team that sheds work day after day will go on doing so; one big cut says nothing of tomorrow.
  const habit = joined < 0 ? Math.max(1 - total((day) => day.weight * day.joined ** 2) / joined ** 2, 0) : 1;
  const creep = (habit * joined) / time;
  const counted = (day: WorkDay): number => day.closed - habit * day.joined;
  const net = total(counted) / time;
  const scatter = total((day) => (counted(day) - net * day.time) ** 2) / time;

  return {
    age: sum(all, (day) => day.time),
    pace,
    creep,
    variance: (scatter * evidence + PRIOR_DAYS * (pace + Math.abs(creep))) / (evidence - 1 + PRIOR_DAYS),
    evidence,
    idleness: Math.max(time / (total((day) => +(day.closed > 0)) + PRIOR_CLOSES) - 1, 0),
    unplanned: joinedLate / (joinedLate + planned),
    underWay,
  };
}

/** What happens on a day off goes to the working day before it. */
export function foldDaysOff(days: readonly WorkDay[]): WorkDay[] {
  const folded: WorkDay[] = [];
  for (const day of days) {
    const last = folded.at(-1);
    if (!last || (day.time > 0 && last.time > 0)) {
      folded.push({ time: day.time, closed: day.closed, joined: day.joined });
    } else {
      last.time += day.time;
      last.closed += day.closed;
      last.joined += day.joined;
    }
  }
  return folded;
}
