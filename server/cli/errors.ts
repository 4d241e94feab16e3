import { BurnlineError } from "../../shared/errors.js";

/** The command line itself is wrong. The process exits with 2, where any other fault gives 1. */
export class UsageError extends BurnlineError {
  override readonly name = "UsageError";

  constructor(message: string) {
    super("usage", message, { status: 400 });
  }
}

/** The command was understood but cannot be carried out. */
export function refusal(code: string, message: string): BurnlineError {
  return new BurnlineError(code, message, { status: 500 });
}

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}
