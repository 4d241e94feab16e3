import { type Count, countSnapshot } from "../count/count.js";
import type { View } from "../view/view.js";
import { type Odds, refuse } from "./odds.js";
import { RELEASE_FIT, type ReleaseFit } from "./release-model.js";
import { releaseOdds } from "./release-odds.js";
import { SPRINT_FIT, type SprintFit } from "./sprint-model.js";
import { sprintOdds } from "./sprint-odds.js";
import { measureWork, type Work } from "./work.js";

export interface Fit {
  readonly sprint: SprintFit;
  readonly release: ReleaseFit;
}

export const FIT: Fit = { sprint: SPRINT_FIT, release: RELEASE_FIT };

const LEANS_ON_WHOLE = {
  code: "leans_on_whole",
  message: "Too little of this part has closed for a forecast of its own, so it has the odds of the whole.",
};

/**
 * The odds for a plan with open work. Each view is forecast on its own record, so they are then held to common sense:
 * several repos finish no sooner than any one of them, and a filtered part no later than the whole.
 */
export function estimate(count: Count, work: Work, fit: Fit = FIT): Odds {
  const { snapshot, view, span } = count;
  if (span.closed !== null) return refuse("closed_unfinished", "No forecast: it was closed with issues still open.");
  // A sprint is planned before it starts, and the team's earlier ones say whether the plan fits.
  if (span.start > span.today && count.earlier.length === 0)
    return refuse("not_started", "No forecast: it has not started.");

  const oddsOf = (other: Count["snapshot"], changes: Partial<View>): Odds[] => {
    const counted = countSnapshot(other, { ...view, ...changes }, count.now);
    const itsWork = measureWork(counted);
    return itsWork.left > 0 ? [estimate(counted, itsWork, fit)].filter(({ chanceBy }) => chanceBy) : [];
  };
  const parts = (snapshot.parts ?? []).flatMap((part) => oddsOf(part, {}));
  const wholes = (["assignee", "label"] as const).flatMap((key) =>
    view[key] === null ? [] : oddsOf(snapshot, { [key]: null }),
  );
  return atLeast(atMost(ownOdds(count, work, fit), parts), wholes);
}

function ownOdds(count: Count, work: Work, fit: Fit): Odds {
  const { kind, start, due, today } = count.span;
  // A sprint that has overrun by more than its own length no longer ends as sprints do.
  const isSprint = kind === "sprint" && due !== null && today - due <= due - start;
  return isSprint ? sprintOdds(count, work, due, fit.sprint) : releaseOdds(count, work, fit.release);
}

const chances = (all: readonly Odds[], ahead: number, share: number): number[] =>
  all.flatMap(({ chanceBy }) => chanceBy?.(ahead, share) ?? []);

function atMost(own: Odds, parts: readonly Odds[]): Odds {
  if (!own.chanceBy || parts.length === 0) return own;
  const stalled = parts.find(({ note }) => note?.code === "not_converging");
  return stalled ?? { ...own, chanceBy: (ahead, share) => Math.min(...chances([own, ...parts], ahead, share)) };
}

function atLeast(own: Odds, wholes: readonly Odds[]): Odds {
  const finishing = wholes.filter(({ note }) => note?.code !== "not_converging");
  if (finishing.length === 0) return own;
  if (!own.chanceBy || own.note?.code === "not_converging") {
    const chanceBy = (ahead: number, share: number): number => Math.max(...chances(finishing, ahead, share));
    return { chanceBy, note: LEANS_ON_WHOLE, canCut: false };
  }
  return {
    ...own,
    chanceBy: (ahead, share) => Math.max(...chances([own], ahead, share), ...chances(finishing, ahead, 1)),
  };
}
