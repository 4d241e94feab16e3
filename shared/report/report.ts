import type { Instant } from "../calendar/instant.js";
import { countingWarnings } from "../count/warnings.js";
import type { SnapshotData } from "../snapshot/types.js";
import { unreadSizesWarning } from "../view/size-hints.js";
import type { View, ViewSettings } from "../view/view.js";
import { assembleReport } from "./assemble.js";
import type { Report } from "./types.js";

const allWarnings: typeof countingWarnings = (count, facts) => {
  const names = facts.labels.map(({ name }) => name);
  const hint = count.view.unit !== "issues" && !count.snapshot.sizeField && unreadSizesWarning(names, count.view);
  return [...(hint ? [hint] : []), ...countingWarnings(count, facts)];
};

/** The same Snapshot, settings and time always give the same Report. `now` defaults to when the Snapshot was fetched. */
export function buildReport(snapshot: SnapshotData, settings?: ViewSettings | View, now?: Instant): Report {
  return assembleReport(allWarnings, snapshot, settings, now);
}
