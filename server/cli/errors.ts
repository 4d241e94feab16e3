import { BurnlineError } from "../../shared/errors.js";
import { hideSecrets } from "../config/faults.js";

/** The command line itself is wrong. The process exits with 2, where any other fault gives 1. */
export class UsageError extends BurnlineError {
  override readonly name = "UsageError";

  constructor(message: string) {
    super("usage", message, { status: 400 });
  }
}

/** Runs a reader that URLs share, and makes its refusal one of the command line, with `prefix` to name the option. */
export function asUsage<Value>(read: () => Value, prefix: string): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof BurnlineError ? new UsageError(prefix + hideSecrets(error.message)) : error;
  }
}

/** The command was understood but cannot be carried out. */
export function refusal(code: string, message: string): BurnlineError {
  return new BurnlineError(code, message, { status: 500 });
}
