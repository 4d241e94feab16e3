import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Report } from "../../shared/report/types.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import type { View } from "../../shared/view/view.js";
import type { Chart } from "../charts/types.js";
import type { Targets } from "../data/source.js";

/** What each section of a milestone's page is rendered from. */
export interface MilestoneState {
  readonly snapshot: SnapshotData;
  readonly view: View;
  readonly report: Report;
  /** More than one where several repos' milestones are shown as one. The first one's settings apply. */
  readonly targets: Targets;
  /** The page's charts, which all point at the same hovered day. */
  readonly hoverGroup: Set<Chart>;
  /** Puts a view key in the address, or takes it out if the value is the repo's default. */
  setView<Key extends keyof View>(key: Key, value: View[Key]): void;
}

export const MilestoneContext = createContext<MilestoneState>(undefined as never);

export const useMilestone = (): MilestoneState => useContext(MilestoneContext);
