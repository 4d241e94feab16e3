import { BurnlineError } from "../../shared/errors.js";
import type { Clock } from "../base/clock.js";

/** Lets work that itself gives up at the deadline hand over its stale data. */
const GRACE_MS = 20;
const RETRY_MS = 2000;

export const isStillLoading = (error: unknown): boolean =>
  error instanceof BurnlineError && error.code === "still_loading";

/** The work's result. Throws `still_loading` if there is a deadline, in epoch milliseconds, and it comes first. */
export async function byDeadline<Result>(
  clock: Clock,
  deadline: number | undefined,
  work: Promise<Result>,
): Promise<Result> {
  if (deadline === undefined || (await clock.within(Math.max(deadline - clock.now(), 0) + GRACE_MS, work))) return work;
  const message = "This plan is still being read from GitHub. Try again in a few seconds.";
  throw new BurnlineError("still_loading", message, { status: 503, temporary: true, retryAt: clock.now() + RETRY_MS });
}
