import type { Report } from "../../shared/report/types.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import type { View } from "../../shared/view/view.js";
import type { App } from "../app/types.js";
import type { Targets } from "../data/source.js";
import type { Cap } from "../parts/capped.js";

/** What each section of a milestone's page is drawn from. */
export interface Context {
  readonly app: App;
  readonly snapshot: SnapshotData;
  readonly view: View;
  readonly report: Report;
  /** More than one where several repos' milestones are shown as one. The first one's settings apply. */
  readonly targets: Targets;
  readonly cap: Cap;
}
