import { BurnlineError } from "../../shared/errors.js";

export function errorMessage(error: unknown): string {
  if (error instanceof BurnlineError) return error.message;
  // Most often a script that is loaded on demand has gone with a new release.
  return `Part of this page failed (${(error as Error).message}). Reload it to try again.`;
}
