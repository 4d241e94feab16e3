import type { Instant } from "../calendar/instant.js";
import { countingWarnings } from "../count/warnings.js";
import type { SnapshotData } from "../snapshot/types.js";
import type { View, ViewSettings } from "../view/view.js";
import { assembleReport } from "./assemble.js";
import type { Report } from "./types.js";

/** The same Snapshot, settings and time always give the same Report. `now` defaults to when the Snapshot was fetched. */
export function buildReport(snapshot: SnapshotData, settings?: ViewSettings | View, now?: Instant): Report {
  return assembleReport(countingWarnings, snapshot, settings, now);
}
