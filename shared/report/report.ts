import { type Day, dayFromNumber } from "../calendar/day.js";
import { type Instant, toMilliseconds } from "../calendar/instant.js";
import { addOutlook } from "../forecast/outlook.js";
import { checkSnapshot } from "../snapshot/check.js";
import type { SnapshotData } from "../snapshot/types.js";
import { resolveView } from "../view/resolve.js";
import type { View, ViewSettings } from "../view/view.js";
import { buildBurndown } from "./burndown.js";
import { spanOf } from "./span.js";
import type { Report } from "./types.js";

/** The same Snapshot, settings and time always give the same Report. `now` defaults to when the Snapshot was fetched. */
export function buildReport(snapshot: SnapshotData, settings?: ViewSettings | View, now?: Instant): Report {
  const { fetchedAt, finishedMilestones, partsCreatedAt = [] } = checkSnapshot(snapshot);
  const view = resolveView(settings);
  const span = spanOf(snapshot, view, toMilliseconds(now ?? fetchedAt));
  const { zone, cutoff, todayElapsed } = span;
  const dayOf = (time: string): Day => dayFromNumber(zone.dayOf(Date.parse(time)));
  const past = {
    todayElapsed,
    planningDays: partsCreatedAt.map(dayOf),
    finishedMilestones: finishedMilestones
      .filter(({ closedAt }) => Date.parse(closedAt) <= cutoff)
      .map(({ createdAt, closedAt }) => ({ created: dayOf(createdAt), closed: dayOf(closedAt) })),
  };
  return addOutlook(buildBurndown(snapshot, view, span), past);
}
