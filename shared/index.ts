import type { Instant } from "./calendar/instant.js";
import { type LoadOptions, loadSnapshot as load } from "./load/load-snapshot.js";
import { buildReport as build } from "./report/report.js";
import type { Report } from "./report/types.js";
import type { SnapshotData } from "./snapshot/types.js";
import { SettingError } from "./view/readers.js";
import { VIEW_KEYS } from "./view/resolve.js";
import type { ViewSettings } from "./view/view.js";

export type { Day } from "./calendar/day.js";
export { BurnlineError } from "./errors.js";
export type { Forecast, Heat, Status } from "./forecast/types.js";
export type { Fetch } from "./github/fetch.js";
export type { Change, Close, Issue, Label, Person, Range, ReportDay, Review, Velocity } from "./report/types.js";
export type { Warning } from "./snapshot/types.js";
export type { Instant, LoadOptions, Report, ViewSettings };

/** One milestone's issues and events. It survives `JSON.stringify`; all but its format version is private. */
export interface Snapshot {
  readonly version: number;
}

/** Reads one milestone from GitHub, with all the history that can be had. Rejects with a BurnlineError. */
export function loadSnapshot(options: LoadOptions): Promise<Snapshot> {
  return load(options);
}

/**
 * Counts and forecasts. The same Snapshot, settings and time always give the same Report.
 * `now` defaults to when the Snapshot was loaded. Throws a BurnlineError for a setting that cannot be read.
 */
export function buildReport(snapshot: Snapshot, settings?: ViewSettings, now?: Instant): Report {
  // A misspelt key would otherwise give a wrong chart without a word.
  for (const [key, value] of Object.entries(settings ?? {})) {
    const meant = VIEW_KEYS.find((known) => known.toLowerCase() === key.toLowerCase().replace(/[-_]/g, ""));
    if (meant && meant !== key) throw new SettingError(key, value, `The key is spelled ${meant}.`);
  }
  return build(snapshot as SnapshotData, settings, now);
}
