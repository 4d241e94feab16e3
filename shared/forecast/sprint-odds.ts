import type { Count } from "../count/count.js";
import { readFlow } from "./flow.js";
import { bisect, normalBelow, type Odds, refuse, workingTimeAhead } from "./odds.js";
import { chanceWithin, timeLeftByBacklog } from "./release-model.js";
import { type SprintFit, sprintModel } from "./sprint-model.js";
import { ENOUGH_CLOSED, type Work, workDays } from "./work.js";

/** Luck is searched this many standard deviations either way. */
const MAX_LUCK = 5;
/** A pace from `n` days is doubted by at least this much over `n`, as one good day is common. */
const FIRST_DAY_SPREAD = 1.5;
/** However light the load, a team that always leaves something over has this chance of doing so again. */
const LEFTOVER_RISK = 0.12;
/** Joining work is worth a caveat from this share of the open work, and one issue. */
const NOTABLE_JOINS = 0.25;

const FEW_SPRINTS = {
  code: "few_sprints",
  message: "The forecast has under three earlier sprints to go by, so it is rough.",
};
const WORK_JOINS = {
  code: "work_usually_joins",
  message: "The odds are for the work in the sprint now. More usually joins, and may push some of it out.",
};

/** Forecasts a sprint from the team's earlier ones and its own pace, or from its own pace alone if it is the first. */
export function sprintOdds(count: Count, work: Work, due: number, fit: SprintFit): Odds {
  const { span } = count;
  const timeBy = workingTimeAhead(span);
  const timeLeft = timeBy(due - span.today);
  // Sprints without sizes are a poor guide to one that has them, but better than none.
  const hasMeasured = count.earlier.some(({ isMeasured }) => isMeasured);
  const earlier = count.earlier
    .filter(({ isMeasured, traces }) => (hasMeasured ? isMeasured : traces.length > 0))
    // Each runs to its due day whenever it was closed, so that closing one late changes nothing.
    .map((sprint) => ({ ...sprint, days: workDays(sprint, Math.min(sprint.due, span.today), work.typical) }))
    .filter(({ days }) => days.some(({ time }) => time > 0));
  if (earlier.length === 0) return byOwnPace(work, timeBy);

  const length = due - span.start + 1;
  const stage = { days: work.days.slice(0, length), timeLeft, overrun: work.days.slice(length) };
  const model = sprintModel(earlier, stage, fit);
  const outputBy = (time: number, load: number, z: number): number =>
    time < timeLeft
      ? (model.outputByDue(load, z) * time) / timeLeft
      : model.outputByDue(load, z) + model.outputAfterDue(time - timeLeft, z);

  return {
    chanceBy(ahead, share) {
      const [time, load] = [timeBy(ahead), share * work.left];
      // Issues close whole, so output that rounds to the load finishes it.
      const needed = load - Math.min(load, 1) / 2;
      const luckNeeded = bisect(-MAX_LUCK, MAX_LUCK, (z) => outputBy(time, load, z) >= needed);
      const most = time > timeLeft ? 1 : 1 - LEFTOVER_RISK * model.unfinished;
      return time > 0 ? Math.min(normalBelow(-luckNeeded), most) : 0;
    },
    shareByDue(percentile) {
      const z = bisect(-MAX_LUCK, MAX_LUCK, (luck) => normalBelow(luck) >= percentile);
      return Math.min(model.outputByDue(work.left, z), work.left + model.surplus(work.left, percentile)) / work.left;
    },
    note: earlier.length < 3 ? FEW_SPRINTS : model.joins >= Math.max(NOTABLE_JOINS * work.left, 1) ? WORK_JOINS : null,
    canCut: true,
  };
}

function byOwnPace(work: Work, timeBy: (ahead: number) => number): Odds {
  if (work.done < ENOUGH_CLOSED || work.closes === 0) {
    const message = `No forecast yet: too little history. It takes ${ENOUGH_CLOSED} issues closed in it, as there is no earlier sprint to go by.`;
    return refuse("too_little_history", message);
  }
  // A sprint's odds are for the work that it holds now.
  const flow = readFlow(work.days.map((day) => ({ ...day, joined: 0 })));
  const leastSpread = FIRST_DAY_SPREAD / Math.max(flow.age, 1);
  return {
    chanceBy(ahead, share) {
      const { centre, spread } = timeLeftByBacklog(flow, share * work.left);
      return chanceWithin({ centre, spread: Math.max(spread, leastSpread) }, timeBy(ahead));
    },
    note: null,
    canCut: true,
  };
}
