import type { Clock } from "../base/clock.js";
import { type Flight, ignoreTemporary } from "../base/single-flight.js";
import type { Priority } from "../github/priority.js";
import type { Tracker } from "../sources/source.js";
import { byDeadline } from "./deadline.js";
import type { Job } from "./job.js";

export interface ReadOptions {
  /** Default: `waiting`. A `bulk` caller waits for as long as the read takes, and may get the error `bulk_paused`. */
  readonly priority?: Priority;
  /**
   * When to stop waiting, in epoch milliseconds, and make do with what is known. If that is nothing, the error is
   * `still_loading`. The read goes on.
   */
  readonly deadline?: number;
}

export interface LoadOptions extends ReadOptions {
  /** Whether to wait for past events too: for a moment, or in `bulk` until they are all read. */
  readonly waitForEvents: boolean;
}

export interface LoadedPlan {
  readonly plan: string;
  /** The caller waited for GitHub. */
  readonly hasWaited: boolean;
  /** None of its past events were left to read. */
  readonly hadEvents: boolean;
}

interface Dependencies {
  readonly tracker: Tracker;
  readonly clock: Clock;
  run(job: Job, priority: Priority): Flight<void>;
}

/** How long a first answer waits for past events, so that an ordinary repo's first chart is complete. */
const EVENTS_WAIT_MS = 2000;
/** The same, counted from before the issue list, which for a large plan takes seconds itself. */
const PLAN_WAIT_MS = 2500;

/** Reads the issues of the plan that a selector names, and starts on its past events, which go on in the background. */
export async function loadPlan(
  { tracker, clock, run }: Dependencies,
  selector: string,
  { waitForEvents, priority = "waiting", deadline }: LoadOptions,
): Promise<LoadedPlan> {
  const waitUntil = Math.min(deadline ?? Number.POSITIVE_INFINITY, clock.now() + PLAN_WAIT_MS);
  const tried = new Set<string>();
  let plan = tracker.findPlan(selector);
  // Reading `current` can show it to be dormant, and then the next is tried.
  while (!tracker.hasIssues(plan) && !tried.has(plan)) {
    tried.add(plan);
    await byDeadline(clock, deadline, run(`issues ${plan}`, priority).done);
    plan = tracker.findPlan(selector);
  }
  if (!tracker.needsEvents(plan)) return { plan, hasWaited: tried.size > 0, hadEvents: true };

  // The read can outlast its caller by minutes, and must not hold up first charts.
  const { done, startedAt } = run(`history ${plan}`, priority === "bulk" ? "bulk" : "poll");
  if (priority === "bulk" && waitForEvents) return done.then(() => ({ plan, hasWaited: true, hadEvents: false }));
  const mayWait = waitForEvents && !tracker.isStalled;
  const waitMs = mayWait ? Math.max(Math.min(startedAt + EVENTS_WAIT_MS, waitUntil) - clock.now(), 0) : 0;
  await clock.within(waitMs, done).catch(ignoreTemporary);
  return { plan, hasWaited: tried.size > 0 || waitMs > 0, hadEvents: false };
}
