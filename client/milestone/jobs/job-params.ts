import type { Report } from "../../../shared/report/types.js";
import { type Job, jobOfDay } from "../../../shared/sprint/job.js";
import { readChoice } from "../../routing/params.js";

export const JOB_NAMES: Readonly<Record<Job, string>> = {
  planning: "Planning",
  standup: "Stand-up",
  cut: "Cut scope",
  review: "Review",
};

/** The address's job, or else the one that fits the day. Of the jobs, a release has only cutting scope. */
export function readJob(query: URLSearchParams, report: Report): Job | null {
  const isSprint = report.milestone.kind === "sprint";
  if (!query.has("job")) return isSprint ? jobOfDay(report) : null;
  const job = readChoice(query, "job", Object.keys(JOB_NAMES) as Job[]);
  return isSprint || job === "cut" ? job : null;
}
