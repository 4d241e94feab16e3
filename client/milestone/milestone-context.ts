import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Report } from "../../shared/report/types.js";
import type { SnapshotData, Warning } from "../../shared/snapshot/types.js";
import type { Job } from "../../shared/sprint/job.js";
import type { View } from "../../shared/view/view.js";
import type { Chart } from "../charts/types.js";
import type { Targets } from "../data/source.js";

/** What each section of a milestone's page is rendered from. */
export interface MilestoneState {
  readonly snapshot: SnapshotData;
  readonly view: View;
  readonly report: Report;
  /** Null for a release's usual page. */
  readonly job: Job | null;
  /** More than one where several repos' milestones are shown as one. The first one's settings apply. */
  readonly targets: Targets;
  /** The page's charts, which all point at the same hovered day. */
  readonly hoverGroup: Set<Chart>;
  /** The view without what the address or a warning's fix has changed. */
  readonly base: View;
  /** Applies a warning's fix to this view. */
  applyFix(fix: NonNullable<Warning["fix"]>): void;
  /** Puts a view key in the address, or takes it out if the value is the repo's default. */
  setView<Key extends keyof View>(key: Key, value: View[Key]): void;
}

export const MilestoneContext = createContext<MilestoneState>(undefined as never);

export const useMilestone = (): MilestoneState => useContext(MilestoneContext);
