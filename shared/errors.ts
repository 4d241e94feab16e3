interface ErrorDetails {
  /** The HTTP status that a server answers with. */
  readonly status: number;
  /** The fault should pass by itself, so a stale copy may stand in. */
  readonly temporary?: boolean;
  /** The credential may no longer see this, so copies of it must not be served. */
  readonly accessGone?: boolean;
  /** Epoch milliseconds before which another try is pointless. */
  readonly retryAt?: number;
}

/** A fault that a user can be told about: the message names its cause and its fix, and never a secret. */
export class BurnlineError extends Error {
  override readonly name: string = "BurnlineError";
  readonly code: string;
  readonly status: number;
  readonly temporary: boolean;
  readonly accessGone: boolean;
  readonly retryAt: number | undefined;

  constructor(code: string, message: string, details: ErrorDetails) {
    super(message);
    this.code = code;
    this.status = details.status;
    this.temporary = details.temporary ?? false;
    this.accessGone = details.accessGone ?? false;
    this.retryAt = details.retryAt;
  }
}
