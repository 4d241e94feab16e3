import type { ChartOptions } from "../charts/types.js";
import { readChoice, readDays, readFlag, readList } from "../routing/params.js";
import type { MilestoneState } from "./milestone-context.js";

/** The options in the address that all of the page's charts share. */
export function readLinkedOptions(query: URLSearchParams): Partial<ChartOptions> {
  const [from, to] = readDays(query, "zoom", 2);
  const [selected = null] = readDays(query, "day", 1);
  return { hideOffDays: readFlag(query, "hideOffDays"), zoom: from && to ? [from, to] : null, selected };
}

const MAIN_CHARTS = ["burndown", "burnup", "velocity"] as const;

/** Planning opens on the velocity chart, unless that has no earlier sprint to show and there is a burndown. */
export function readMainChart(
  query: URLSearchParams,
  { job, report }: Pick<MilestoneState, "job" | "report">,
): { type: (typeof MAIN_CHARTS)[number]; options: Partial<ChartOptions> } {
  const isPlan = (job === "planning" && report.velocity.sprints[0]) || (job && !report.days[0]);
  return {
    type: isPlan && !query.has("chart") ? "velocity" : readChoice(query, "chart", MAIN_CHARTS),
    options: { ...readLinkedOptions(query), hidden: readList(query, "hidden") },
  };
}
