import { constants } from "node:os";

let onNextSignal: (() => void) | undefined;

/** As a container's first process, Node would otherwise ignore these signals. */
export function exitOnSignals(): void {
  for (const signal of ["SIGINT", "SIGTERM"] as const) {
    process.on(signal, () => {
      if (onNextSignal) onNextSignal();
      else process.exit(128 + constants.signals[signal]);
    });
  }
}

/** Resolves at SIGINT or SIGTERM. From now on neither ends the process: the caller does, and must not take long. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    onNextSignal = resolve;
  });
}
