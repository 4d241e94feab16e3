import { type Instant, toMilliseconds } from "../calendar/instant.js";
import { buildBurndown } from "../count/burndown.js";
import { countSnapshot } from "../count/count.js";
import type { countingWarnings } from "../count/warnings.js";
import { outlookOf } from "../forecast/outlook.js";
import { checkSnapshot } from "../snapshot/check.js";
import type { SnapshotData } from "../snapshot/types.js";
import { resolveView } from "../view/resolve.js";
import type { View, ViewSettings } from "../view/view.js";
import type { Report } from "./types.js";

const REFUSALS = ["too_little_history", "not_converging"];

/** Counts and forecasts. `warningsOf` is passed in so that the element, which shows no warnings, is built without them. */
export function assembleReport(
  warningsOf: typeof countingWarnings,
  snapshot: SnapshotData,
  settings?: ViewSettings | View,
  now?: Instant,
): Report {
  const { fetchedAt } = checkSnapshot(snapshot);
  const count = countSnapshot(snapshot, resolveView(settings), toMilliseconds(now ?? fetchedAt));
  const burndown = buildBurndown(count, warningsOf);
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
