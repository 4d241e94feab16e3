import { zoneNamed } from "../../shared/calendar/zone.js";
import { buildReport } from "../../shared/report/report.js";
import type { Report } from "../../shared/report/types.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import type { View } from "../../shared/view/view.js";
import type { App } from "../app/types.js";

const latest = new WeakMap<SnapshotData, { key: string; report: Report }>();

/** A visitor's slow clock must not hide what has just happened. */
export const nowFor = (app: App, snapshot: SnapshotData): number => Math.max(app.now(), Date.parse(snapshot.fetchedAt));

/** The same object for as long as the Snapshot, the view and the day stay the same, so charts know not to redraw. */
export function reportFor(app: App, snapshot: SnapshotData, view: View): Report {
  const now = nowFor(app, snapshot);
  const key = JSON.stringify([view, zoneNamed(view.timeZone).dayOf(now)]);
  let entry = latest.get(snapshot);
  if (entry?.key !== key) {
    entry = { key, report: buildReport(snapshot, view, now) };
    latest.set(snapshot, entry);
  }
  return entry.report;
}
