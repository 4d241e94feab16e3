import { BurnlineError } from "../../shared/errors.js";
import type { Problem } from "../../shared/overview/types.js";
import { internalError } from "../http/reply.js";

/** Why background work failed, and when to try it again. */
export interface Failure extends Problem {
  /** Failures in a row. */
  readonly count: number;
  readonly retryAt: number;
  /** Waiting will mend it: it is a rate limit, or it has not yet failed often. */
  readonly isExpectedToPass: boolean;
  readonly accessGone: boolean;
}

const FIRST_BACKOFF_MS = 1000;
const MAX_BACKOFF_MS = 5 * 60_000;
const HOPEFUL_TRIES = 2;

export const problemOf = ({ code, message }: Problem): Problem => ({ code, message });

/** `permanentMs` is how long an error that will not pass by itself, such as a 404, is kept. */
export function failureOf(cause: unknown, before: Failure | undefined, now: number, permanentMs: number): Failure {
  const error = cause instanceof BurnlineError ? cause : internalError();
  const { temporary, accessGone, retryAt } = error;
  const count = retryAt ? 0 : (before?.count ?? 0) + 1;
  const waitMs = temporary ? Math.min(FIRST_BACKOFF_MS * 2 ** (count - 1), MAX_BACKOFF_MS) : permanentMs;
  return {
    ...problemOf(error),
    count,
    retryAt: Math.max(retryAt ?? now + waitMs, now + FIRST_BACKOFF_MS),
    isExpectedToPass: temporary && count <= HOPEFUL_TRIES,
    accessGone,
  };
}
