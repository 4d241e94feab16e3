import { BurnlineError } from "../errors.js";

/**
 * True if the server's own scheduler put a call off, and GitHub was never asked. That says nothing of GitHub or of the
 * repo, so it must start no back-off and leave no mark on the data: a more urgent caller may be served at once.
 */
export const isDeferred = (error: unknown): boolean =>
  error instanceof BurnlineError && (error.code === "busy" || error.code === "bulk_paused");
