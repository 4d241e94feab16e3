import { BurnlineError } from "../../shared/errors.js";

type ErrorFields = Pick<BurnlineError, "code" | "message" | "status" | "temporary" | "accessGone" | "retryAt">;

/** What a worker sends back. A thrown error would lose its class and fields on the way, so ours go as data. */
export type Outcome<Result> = { readonly result: Result } | { readonly error: ErrorFields };

/** For the worker's side. A null task only has the worker start. */
export function withOutcome<Task, Result>(
  run: (task: Task) => Promise<Result>,
): (task: Task | null) => Promise<Outcome<Result> | null> {
  return async (task) => {
    if (task === null) return null;
    try {
      return { result: await run(task) };
    } catch (error) {
      if (!(error instanceof BurnlineError)) throw error;
      const { code, message, status, temporary, accessGone, retryAt } = error;
      return { error: { code, message, status, temporary, accessGone, retryAt } };
    }
  };
}

/** For the main thread's side. */
export function unwrap<Result>(outcome: Outcome<Result>): Result {
  if ("result" in outcome) return outcome.result;
  throw new BurnlineError(outcome.error.code, outcome.error.message, outcome.error);
}
