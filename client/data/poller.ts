export const DEFAULT_POLL_SECONDS = 60;
/** The wait while a server is still reading history. */
export const LOADING_POLL_MS = 2000;
/** The longest wait after a failure. */
export const RETRY_MS = 10_000;
/** Timers overflow a little above 24 days. */
const MAX_WAIT_MS = 86_400_000;

export interface Poller {
  /** Polls now; if a poll is under way, once more after it. */
  poll(): void;
  stop(): void;
}

/**
 * Runs `step` now, and again after the milliseconds that it returns, but never in a hidden tab.
 * `onVisibility` is called when polling starts and pauses.
 */
export function startPolling(step: () => Promise<number>, onVisibility?: (visible: boolean) => void): Poller {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let stopped = false;
  let running = false;
  let again = false;

  async function poll(): Promise<void> {
    clearTimeout(timer);
    again = running;
    if (running || stopped || document.hidden) return;
    running = true;
    const waitMs = await step();
    running = false;
    if (!stopped) timer = setTimeout(poll, again ? 0 : Math.min(waitMs, MAX_WAIT_MS));
  }

  function onVisibilityChange(): void {
    onVisibility?.(!stopped && !document.hidden);
    poll();
  }

  document.addEventListener("visibilitychange", onVisibilityChange);
  onVisibilityChange();
  return {
    poll,
    stop() {
      stopped = true;
      document.removeEventListener("visibilitychange", onVisibilityChange);
      onVisibilityChange();
    },
  };
}
