// What the overview keeps of a repo or project, in memory and in its store. Times are epoch milliseconds.

import type { Figures, OverviewRow, Problem } from "../../shared/overview/types.js";
import { planId } from "../../shared/snapshot/plan-id.js";

/** Raise this when a record changes its shape. Stored ones of another format are read from GitHub again. */
export const FORMAT = 1;

/** Text that differs whenever the plan's figures may. The two APIs tell different things, so each has its own. */
export interface Fingerprints {
  /** What both APIs tell. */
  readonly common: string;
  readonly graphql?: string;
  readonly rest?: string;
}

export interface FoundPlan {
  readonly milestone: OverviewRow["milestone"];
  /** When its milestone was last updated. Until it is read, this is all that says whether it is dormant. */
  readonly updatedAt: number;
  readonly fingerprints: Fingerprints;
}

/** A repo and its open plans, as one listing found them. */
export interface Found {
  /** As GitHub spells it, unless it was renamed. */
  readonly repo: string;
  readonly archived: boolean;
  readonly plans: readonly FoundPlan[];
  /** How many issues it has in all, if the listing said. */
  readonly issueCount?: number;
  /** The ETag of its list of open milestones. */
  readonly etag?: string;
}

export interface ListedPlan extends FoundPlan {
  /** When a listing first found it as it is now. Figures that were asked for before then are out of date. */
  readonly changedAt: number;
}

export interface Listed extends Found {
  readonly plans: readonly ListedPlan[];
  /** When GitHub last confirmed this, as of the time that it was stored. */
  readonly confirmedAt: number;
  /** Why the latest listing failed for this repo. */
  readonly error?: Problem;
}

/** How an owner's latest whole listing went. */
export interface ListHeader {
  readonly startedAt: number;
  readonly nextAt: number;
  /** Why `owner/*` could not be listed, though the repos that the config names may be. */
  readonly refusal?: Problem;
}

export interface Reading {
  readonly figures: Figures;
  /** When GitHub was asked for what they were made from. */
  readonly askedAt: number;
  /** The day that they are for, and the last with any activity, as day numbers. */
  readonly day: number;
  readonly activeDay: number;
  /** The version of the repo's history, if they were made from that. */
  readonly version?: string;
}

export interface Readings {
  /** A hash of the settings that they were made with. */
  readonly settings: string;
  /** By plan id. */
  readonly plans: Readonly<Record<string, Reading>>;
}

/** The record for what a listing found at `now`. Plans that have not changed since `before` keep their `changedAt`. */
export function toListed(found: Found, before: Listed | undefined, now: number): Listed {
  const known = new Map(before?.plans.map((plan) => [planId(plan.milestone), plan]));
  const plans = found.plans.map((plan): ListedPlan => {
    const old = known.get(planId(plan.milestone));
    const parts = Object.entries(plan.fingerprints) as [keyof Fingerprints, string][];
    const isSame = old && parts.every(([part, text]) => (old.fingerprints[part] ?? text) === text);
    return {
      ...plan,
      fingerprints: { ...old?.fingerprints, ...plan.fingerprints },
      changedAt: isSame ? old.changedAt : now,
    };
  });
  return { ...found, plans, confirmedAt: now };
}
