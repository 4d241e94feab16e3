import { type Day, dayFromNumber } from "../calendar/day.js";
import { zoneNamed } from "../calendar/zone.js";
import { BurnlineError } from "../errors.js";
import { issuesDisabled } from "../github/failure.js";
import { buildReport } from "../report/report.js";
import type { Report } from "../report/types.js";
import { statusWords } from "../report/wording.js";
import { planId } from "../snapshot/plan-id.js";
import type { SnapshotData } from "../snapshot/types.js";
import { changesBetween, lastWorkingDay } from "../sprint/changes.js";
import { hasEnded } from "../sprint/job.js";
import type { View } from "../view/view.js";
import { changeId } from "./changes.js";

/** What a digest covered, so that the next can carry on from it. It is stored, so add only optional fields. */
export interface Coverage {
  /** The plan's id. */
  readonly plan: string;
  readonly status: string;
  /** All changes before this day are covered. */
  readonly day: Day;
  /** So are these, from that day on. */
  readonly changes: readonly string[];
  /** The ids of sprints whose review is still to come. */
  readonly unreviewed: readonly string[];
  readonly reviewed: readonly string[];
}

/** All that one digest is written from. */
export interface DigestFacts {
  readonly report: Report;
  readonly view: View;
  /** The sprints to review. `report` may be among them. */
  readonly reviews: readonly Report[];
  /** The first day whose changes are listed. */
  readonly since: Day;
  /** What the last digest covered, if there was one. */
  readonly last: Coverage | null;
  readonly coverage: Coverage;
}

interface Sources {
  /** Gives the plan that an id, or `current`, names. */
  read(selector: string): Promise<SnapshotData>;
  readonly view: View;
  readonly now: () => number;
  /** Default `current`. */
  readonly selector?: string;
  readonly last?: Coverage | null;
}

const MAX_REVIEWS = 2;
const MAX_REMEMBERED_SPRINTS = 6;

/** Reads the plan, and any sprint that has ended since the last digest, as `current` has by then moved on from it. */
export async function gatherFacts({
  read,
  view,
  now,
  selector = "current",
  last = null,
}: Sources): Promise<DigestFacts> {
  const snapshot = await read(selector);
  if (snapshot.issuesOff && !view.pullRequests) throw issuesDisabled(snapshot.repo);
  const report = buildReport(snapshot, view, now());
  const plan = planId(report.milestone);
  const since = last?.day ?? lastWorkingDay(report);
  const zone = zoneNamed(view.timeZone);
  const dayOf = (instant: string): Day => dayFromNumber(zone.dayOf(Date.parse(instant)));

  const { previous } = snapshot;
  const previousEnd = [previous?.due, previous?.closedAt && dayOf(previous.closedAt)].filter(Boolean).sort()[0];
  const justEnded = previous && previousEnd && previousEnd >= since && selector === "current" ? [planId(previous)] : [];
  const reviewed = [...(last?.reviewed ?? [])];
  const unreviewed: string[] = [];
  const reviews: Report[] = [];
  for (const id of new Set([plan, ...justEnded, ...(last?.unreviewed ?? [])])) {
    if (reviewed.includes(id)) continue;
    let sprint = report;
    try {
      // What-if dates are about the plan that was asked for.
      if (id !== plan) sprint = buildReport(await read(id), { ...view, start: null, due: null }, now());
    } catch (error) {
      if (!(error instanceof BurnlineError)) throw error;
      // It was deleted, or can be reviewed next time. A first digest may be a command's, which has no next time.
      if (error.status === 404) continue;
      if (!last && !report.stale) throw error;
      unreviewed.push(id);
      continue;
    }
    if (sprint.milestone.kind !== "sprint") continue;
    // A review is sent once, so it waits for data that is up to date.
    const isReady = hasEnded(sprint) && !sprint.stale && !sprint.history.loading && reviews.length < MAX_REVIEWS;
    if (isReady) reviews.push(sprint);
    (isReady ? reviewed : unreviewed).push(id);
  }

  // Stale or loading data may lack changes, which the next digest must then list.
  const day = report.history.loading ? since : ([report.today, dayOf(report.fetchedAt)].sort()[0] as Day);
  const coverage = {
    plan,
    status: statusWords(report),
    day,
    changes: changesBetween(report, day, report.today).map(changeId),
    unreviewed: unreviewed.slice(0, MAX_REMEMBERED_SPRINTS),
    reviewed: reviewed.slice(-MAX_REMEMBERED_SPRINTS),
  };
  return { report, view, reviews, since, last, coverage };
}
