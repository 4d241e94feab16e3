import type { ServerResponse } from "node:http";
import type { Clock } from "../base/clock.js";
import { andThen, type Viewer } from "./viewer.js";

const RECHECK_MS = 15_000;

/**
 * Ends an open stream once its viewer may no longer see `subject`, or that cannot be told.
 * Returns a function that checks again and then calls `send`, for use before each message.
 */
export function whileAllowed(
  response: ServerResponse,
  viewer: Viewer,
  subject: string,
  clock: Clock,
): (send: () => void) => void {
  if (!viewer.isRestricted) return (send) => send();
  const end = (): void => void response.end();

  async function check(send?: () => void): Promise<void> {
    try {
      await andThen(viewer.canSee(subject), (isAllowed) => (isAllowed ? send?.() : end()));
    } catch {
      end();
    }
  }

  let stopTimer: () => void;
  function schedule(): void {
    stopTimer = clock.after(RECHECK_MS, () => {
      schedule();
      void check();
    });
  }
  schedule();
  const stopListening = viewer.onSignOut?.(end);
  response.once("close", () => {
    stopTimer();
    stopListening?.();
  });
  return (send) => void check(send);
}
