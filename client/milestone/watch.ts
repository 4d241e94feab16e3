import type { BurnlineError } from "../../shared/errors.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import type { App } from "../app/types.js";
import type { Reading, Target } from "../data/source.js";

/** Follows one milestone, or several as one. Gives a function that stops it. */
export function watchTargets(app: App, targets: readonly Target[], onReading: (reading: Reading) => void): () => void {
  const readings: Reading[] = targets.map(() => ({}));
  let stopped = false;

  function publish(combine: (snapshots: SnapshotData[]) => SnapshotData | undefined): void {
    const snapshots = readings.flatMap(({ snapshot }) => snapshot ?? []);
    if (stopped) return;
    onReading({
      // A total that lacks one of its repos would be a wrong figure.
      snapshot: snapshots.length === targets.length ? combine(snapshots) : undefined,
      milestones: readings[0]?.milestones,
      error: readings.find(({ error }) => error)?.error,
    });
  }

  const stops = targets.map((target, index) =>
    app.source.watch(
      target,
      (changes) => {
        const accessGone = (changes.error as BurnlineError | undefined)?.accessGone;
        readings[index] = { ...readings[index], ...changes, ...(accessGone && { snapshot: undefined }) };
        if (!targets[1]) publish(([only]) => only);
        else app.attempt(async () => publish((await import("../../shared/snapshot/combine.js")).combineSnapshots));
      },
      index === 0,
    ),
  );
  return () => {
    stopped = true;
    for (const stop of stops) stop();
  };
}
