import type { BurnlineError } from "../../shared/errors.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import type { MilestoneData, Source, Targets } from "./source.js";

/** Watches one milestone, or several combined into one Snapshot. Gives a function that stops it. */
export function watchTargets(source: Source, targets: Targets, onChange: (data: MilestoneData) => void): () => void {
  const parts: MilestoneData[] = targets.map(() => ({}));
  let stopped = false;

  function publish(combine: (snapshots: SnapshotData[]) => SnapshotData | undefined): void {
    if (stopped) return;
    const snapshots = parts.flatMap(({ snapshot }) => snapshot ?? []);
    onChange({
      // A total that lacks one of its repos would be a wrong figure.
      snapshot: snapshots.length === targets.length ? combine(snapshots) : undefined,
      milestones: parts[0]?.milestones,
      error: parts.find(({ error }) => error)?.error,
    });
  }

  function update(index: number, changes: MilestoneData): void {
    const accessGone = (changes.error as BurnlineError | undefined)?.accessGone;
    parts[index] = { ...parts[index], ...changes, ...(accessGone && { snapshot: undefined }) };
    if (targets.length === 1) {
      publish(([only]) => only);
      return;
    }
    import("../../shared/snapshot/combine.js")
      .then(({ combineSnapshots }) => publish(combineSnapshots))
      .catch((error) => stopped || onChange({ milestones: parts[0]?.milestones, error }));
  }

  const stops = targets.map((target, index) => source.watch(target, (changes) => update(index, changes), index === 0));
  return () => {
    stopped = true;
    for (const stop of stops) stop();
  };
}
