import type { Day } from "../calendar/day.js";
import type { Burndown, Report } from "../report/types.js";

/** What is known of the repo's earlier work, as it stood on the Report's day. */
export interface Past {
  readonly finishedMilestones: readonly { readonly created: Day; readonly closed: Day }[];
}

/** Completes a Report with its status. */
export function addOutlook(burndown: Burndown, _past: Past): Report {
  const { totals, milestone, today } = burndown;
  const status = totals.open === 0 ? "done" : milestone.due && today > milestone.due ? "late" : "unknown";
  return {
    ...burndown,
    days: burndown.days.map((day) => ({ ...day, heat: "normal" })),
    status,
    verdict: status === "done" ? "Done" : "No forecast yet",
    forecast: null,
    forecastNote: null,
    finished: null,
    daysLate: null,
    pace: { soFar: null, needed: null },
    cut: null,
  };
}
