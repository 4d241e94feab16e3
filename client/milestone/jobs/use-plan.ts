import { useMemo } from "preact/hooks";
import { isPlanning } from "../../../shared/sprint/job.js";
import { type SprintPlan, sprintPlan } from "../../../shared/sprint/plan.js";
import { useApp } from "../../state/app-context.js";
import { pageReport, reportTime } from "../../state/reports.js";
import { useMilestone } from "../milestone-context.js";

/** The plan, with the sizes that it had on its first day. That day's Report is kept while the time slider moves. */
export function usePlan(): SprintPlan {
  const { snapshot, view, report } = useMilestone();
  const time = reportTime(snapshot, useApp().now);
  const { unit, days } = report;
  const asOf = unit === "points" && !isPlanning(report) && days.find(({ working }) => working)?.date;
  // Assignees and labels have changed since, so a filter would pick other issues on that day.
  const then = asOf && { ...view, asOf, unit, assignee: null, label: null, without: [] };
  const firstDay = useMemo(
    () => (then ? pageReport(snapshot, then, time) : undefined),
    [snapshot, JSON.stringify(then)],
  );
  return sprintPlan(report, firstDay);
}
