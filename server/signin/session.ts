import { BurnlineError } from "../../shared/errors.js";

/** What a session's cookie holds. Its fields are a format that replicas of two releases share. */
export interface Session {
  readonly id: string;
  /** GitHub's id for the account, which outlasts a change of login. */
  readonly userId: string;
  readonly login: string;
  /** The viewer's token. It is used only to ask what they may see. */
  readonly token: string;
  /** Epoch milliseconds. */
  readonly expiresAt: number;
}

export const SESSION_MS = 8 * 3_600_000;

export const sessionEnded = (): BurnlineError =>
  new BurnlineError("sign_in_required", "Your session has ended. Open Burnline's page to sign in again.", {
    status: 401,
  });
