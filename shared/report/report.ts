import { type Instant, toMilliseconds } from "../calendar/instant.js";
import { buildBurndown } from "../count/burndown.js";
import { countSnapshot } from "../count/count.js";
import { outlookOf } from "../forecast/outlook.js";
import { checkSnapshot } from "../snapshot/check.js";
import type { SnapshotData } from "../snapshot/types.js";
import { resolveView } from "../view/resolve.js";
import type { View, ViewSettings } from "../view/view.js";
import type { Report } from "./types.js";

const REFUSALS = ["too_little_history", "not_converging"];

/** The same Snapshot, settings and time always give the same Report. `now` defaults to when the Snapshot was fetched. */
export function buildReport(snapshot: SnapshotData, settings?: ViewSettings | View, now?: Instant): Report {
  const { fetchedAt } = checkSnapshot(snapshot);
  const count = countSnapshot(snapshot, resolveView(settings), toMilliseconds(now ?? fetchedAt));
  const burndown = buildBurndown(count);
  const { heat, ...outlook } = outlookOf(count, burndown);
  const { forecastNote } = outlook;
  return {
    ...burndown,
    days: burndown.days.map((day, index) => Object.assign(day, { heat: heat[index] ?? "normal" })),
    warnings:
      forecastNote && REFUSALS.includes(forecastNote.code) ? [...burndown.warnings, forecastNote] : burndown.warnings,
    ...outlook,
  };
}
