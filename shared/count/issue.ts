import { dayFromNumber } from "../calendar/day.js";
import { issueKey } from "../issue-key.js";
import type { Count } from "./count.js";
import { inScope } from "./replay.js";
import { reviewIssue } from "./review.js";
import { lastMoment, type Moment, type Trace } from "./trace.js";
import type { Issue } from "./types.js";

/** The two events of one move can be stamped a little apart, in either order. */
const MOVE_SLACK_MS = 5000;

/** It has no size and counts for nothing, so an amount in points leaves its work out. */
export const isWeightless = ({ unsized, weight }: Issue): boolean => unsized && weight === 0;

/** Gives a function that describes an issue for a Report. `carries` counts carry-overs by issue key. */
export function issueDescriber(count: Count, carries: ReadonlyMap<string, number>): (trace: Trace) => Issue {
  const { snapshot, unit, times, span } = count;
  const fetchedAt = Date.parse(snapshot.fetchedAt);
  const dates = new Map<number, string>();
  const dateOf = (day: number): string => dates.get(day) ?? (dates.set(day, dayFromNumber(day)).get(day) as string);

  return (trace) => {
    const { issue, end, moments } = trace;
    const { repo = snapshot.repo, number, title, pullRequest = false, parent = null } = issue;
    const last = lastMoment(trace);
    const counted = moments.findLast(({ state }) => inScope(state)) ?? last;
    const join = moments.findLast((_, index) => index === 0 || moments[index - 1]?.state === "removed") as Moment;
    const move =
      last.state === "removed" &&
      issue.moves?.find(([at]) => at * 1000 >= last.at - MOVE_SLACK_MS && at * 1000 <= span.cutoff);
    const described: Issue = {
      repo,
      number,
      title,
      url:
        number < 0 ? snapshot.milestone.url : `${snapshot.webUrl}/${repo}/${pullRequest ? "pull" : "issues"}/${number}`,
      size: end.size,
      labels: end.labelNames(),
      assignees: end.logins(),
      state: end.state,
      pullRequest,
      parent,
      blockedBy: span.cutoff >= fetchedAt ? (issue.blockedBy ?? 0) : 0,
      weight: counted.weight,
      unsized: unit === "points" && counted.size === null && !counted.isCovered,
      review: reviewIssue(trace, times),
      joined: dateOf(join.day),
      timesCarried: carries.size && (carries.get(issueKey(issue.repo, number)) ?? 0),
      movedTo: move ? move[1] : null,
    };
    if (number < 0) described[issue.hidden ? "hidden" : "draft"] = true;
    if (snapshot.statuses) described.status = snapshot.statuses[end.status]?.name ?? null;
    return described;
  };
}
