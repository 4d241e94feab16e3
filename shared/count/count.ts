import { spellingsOf } from "../issue-key.js";
import type { SnapshotData } from "../snapshot/types.js";
import type { View } from "../view/view.js";
import { asItStood } from "./as-it-stood.js";
import { reportClock } from "./clock.js";
import { type CountedPlan, countPlan } from "./counted-plan.js";
import { type ReplayRules, replayRules } from "./replay.js";
import type { Trace } from "./trace.js";
import type { Burndown } from "./types.js";
import { chooseUnit } from "./unit.js";
import { countEarlier, type EarlierSprint } from "./velocity.js";
import { weigh } from "./weights.js";

/** A Snapshot replayed and weighed for one view: what both the burndown and the forecast are made from. */
export interface Count extends CountedPlan {
  readonly snapshot: SnapshotData;
  readonly view: View;
  /** The time that was passed in, in epoch milliseconds. `asOf` overrides it. */
  readonly now: number;
  readonly rules: ReplayRules;
  readonly unit: Burndown["unit"];
  /** Those of `traces` that the view's `without` names. */
  readonly leftOut: ReadonlySet<Trace>;
  /** Oldest first. A release has none. */
  readonly earlier: readonly EarlierSprint[];
}

export function countSnapshot(given: SnapshotData, view: View, now: number): Count {
  const clock = reportClock(view, given.fetchedAt, now);
  const snapshot = asItStood(given, clock.cutoff);
  const rules = replayRules(snapshot, view, clock.cutoff);
  const counted = countPlan(snapshot, view, rules, clock);
  const unit = chooseUnit(counted, view, snapshot.sizeField);
  weigh(counted.traces, unit, view.unsized);

  const named = new Set(view.without);
  const isNamed = ({ issue: { repo = snapshot.repo, number } }: Trace): boolean =>
    spellingsOf(repo, number).some((name) => named.has(name));
  const leftOut = new Set(named.size > 0 ? counted.traces.filter(isNamed) : []);
  const sprints = counted.span.kind === "sprint" ? (snapshot.earlier ?? []) : [];
  const earlier = countEarlier(sprints, { view, unit }, rules, clock);
  return { ...counted, snapshot, view, now, rules, unit, leftOut, earlier };
}
