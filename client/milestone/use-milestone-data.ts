import { useLayoutEffect, useState } from "preact/hooks";
import type { MilestoneData, Targets } from "../data/source.js";
import { watchTargets } from "../data/watch-targets.js";
import { useApp } from "../state/app-context.js";

/** The live data of `targets`. It starts empty again whenever `targets` is another array. */
export function useMilestoneData(targets: Targets | undefined): MilestoneData {
  const { source } = useApp();
  const [latest, setLatest] = useState<{ targets: Targets; data: MilestoneData }>();
  useLayoutEffect(
    () => targets && watchTargets(source, targets, (data) => setLatest({ targets, data })),
    [source, targets],
  );
  return latest && latest.targets === targets ? latest.data : {};
}
