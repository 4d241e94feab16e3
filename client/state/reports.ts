import { zoneNamed } from "../../shared/calendar/zone.js";
import { countingWarnings } from "../../shared/count/warnings.js";
import { assembleReport } from "../../shared/report/assemble.js";
import type { Report } from "../../shared/report/types.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import type { View } from "../../shared/view/view.js";

/** A Report without the warning about labels that look like sizes, whose code the page loads on demand. */
export const pageReport = (snapshot: SnapshotData, view: View, time: number): Report =>
  assembleReport(countingWarnings, snapshot, view, time);

const cache = new WeakMap<SnapshotData, { key: string; report: Report }>();

/** Never earlier than the Snapshot, so that a visitor's slow clock does not hide what has just happened. */
export const reportTime = (snapshot: SnapshotData, now: number): number =>
  Math.max(now, Date.parse(snapshot.fetchedAt));

/** The same object for as long as the Snapshot, the view and the day stay the same, so that charts need not redraw. */
export function cachedReport(snapshot: SnapshotData, view: View, now: number): Report {
  const time = reportTime(snapshot, now);
  const key = JSON.stringify([view, zoneNamed(view.timeZone).dayOf(time)]);
  let entry = cache.get(snapshot);
  if (entry?.key !== key) {
    entry = { key, report: pageReport(snapshot, view, time) };
    cache.set(snapshot, entry);
  }
  return entry.report;
}
