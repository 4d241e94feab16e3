import { quantile, sum } from "d3-array";
import { isWeightless } from "../count/issue.js";
import { tidy } from "../count/replay.js";
import { keyOfIssue } from "../issue-key.js";
import type { Issue, Report, Review } from "../report/types.js";
import { formatAmount, formatNumber, formatRange } from "../words.js";
import { isPlanning } from "./job.js";

const RECENT_SPRINTS = 6;

export interface Load {
  /** Null stands for unassigned. */
  readonly login: string | null;
  readonly issues: number;
  readonly amount: number;
}

/** What a sprint was planned with: the work in it at the end of its first working day, or until then, now. */
export interface SprintPlan {
  readonly issues: readonly Issue[];
  /** Those that an earlier sprint left unfinished, the most often moved first. Not all need be in the plan. */
  readonly carriedIn: readonly Issue[];
  /** Those that had no size on the first day, and the points that sizing has put on the plan since. */
  readonly sizedLater: { readonly issues: readonly Issue[]; readonly amount: number };
  /** Null if the team does not size its issues. */
  readonly unsized: readonly Issue[] | null;
  /** Heaviest first, and unassigned last. A shared issue counts in full for each assignee. */
  readonly loads: readonly Load[];
}

/** `firstDay` is the Report at the end of planning, in the same unit and with no filter. */
export function sprintPlan(report: Report, firstDay = report): SprintPlan {
  const issues = report.issues.filter(({ review }) => review?.entry === "committed");
  return {
    issues,
    sizedLater: sizedSince(firstDay, issues),
    carriedIn: report.issues
      .filter(({ timesCarried }) => timesCarried > 0)
      .sort((a, b) => b.timesCarried - a.timesCarried),
    unsized: unsizedOf(issues, report),
    loads: loadsOf(issues),
  };
}

function sizedSince(firstDay: Report, planned: readonly Issue[]): SprintPlan["sizedLater"] {
  const before = new Map(firstDay.issues.map((issue) => [keyOfIssue(issue), issue]));
  const then = (issue: Issue): Issue => before.get(keyOfIssue(issue)) ?? issue;
  return {
    issues: planned.filter((issue) => then(issue).unsized && !issue.unsized),
    amount: tidy(sum(planned, (issue) => (issue.review?.amount ?? 0) - (then(issue).review?.amount ?? 0))),
  };
}

function unsizedOf(planned: readonly Issue[], { unit, issues }: Report): Issue[] | null {
  if (unit === "points") return planned.filter(({ unsized }) => unsized);
  // While under half have a size, issues are counted. That is when the list is needed most.
  const sized = issues.filter(({ size }) => size !== null);
  const isFamily = (a: Issue, b: Issue): boolean =>
    a.repo === b.repo && (a.parent === b.number || b.parent === a.number);
  if (sized.length === 0) return null;
  return planned.filter((issue) => issue.size === null && !sized.some((other) => isFamily(issue, other)));
}

function loadsOf(issues: readonly Issue[]): Load[] {
  const loads = new Map<string | null, Load>();
  for (const { assignees, review } of issues) {
    for (const login of assignees.length > 0 ? assignees : [null]) {
      const { issues: count = 0, amount = 0 } = loads.get(login) ?? {};
      loads.set(login, { login, issues: count + 1, amount: tidy(amount + (review?.amount ?? 0)) });
    }
  }
  return [...loads.values()].sort((a, b) => Number(a.login === null) - Number(b.login === null) || b.amount - a.amount);
}

/** "45 points planned; the team usually finishes 30 to 44". */
export function loadSentence({ review, unit, velocity: { usual } }: Report): string {
  const planned = `${formatAmount(review.committed, unit)} planned`;
  return usual ? `${planned}; the team usually finishes ${formatRange(usual)}` : planned;
}

/** Whether that is too much. It goes by the rounded figures that `loadSentence` gives. */
export function loadVerdict(report: Report): string {
  const { review, unit, velocity } = report;
  const { usual, sprints } = velocity;
  if (!usual) {
    return sprints.length > 0
      ? `Earlier sprints have too few ${unit === "points" ? "sizes" : "issues"} to compare it with.`
      : "There is no earlier sprint to compare it with.";
  }
  const [low, high] = [Math.round(usual.low), Math.round(usual.high)];
  const { committed } = review;
  const place =
    committed > high
      ? `${formatAmount(committed - high, unit)} over`
      : committed < low
        ? `${formatAmount(low - committed, unit)} under`
        : "within";
  const verdict = `That is ${place} the usual range`;
  if (!isPlanning(report)) return `${verdict}.`;
  const joins = typical(report, ({ added }) => added);
  if (committed <= high && (report.status === "late" || report.status === "at-risk")) {
    return `${verdict}, but it may not all get done: ${doubts(report, joins)}.`;
  }
  return `${verdict}.${joins > 0 ? ` In a typical sprint, another ${formatNumber(joins)} joined later.` : ""}`;
}

/** The median of a figure over recent sprints, as a whole number. */
function typical({ velocity }: Report, figure: (review: Review) => number): number {
  return Math.round(quantile(velocity.sprints.slice(-RECENT_SPRINTS), 0.5, ({ review }) => figure(review)) ?? 0);
}

/** Why the forecast doubts a plan that is no larger than usual. */
function doubts(report: Report, joins: number): string {
  const left = typical(report, ({ carriedOver, open }) => carriedOver + open);
  const unsized = report.upcoming.filter(isWeightless).length;
  const reasons = [
    joins > 0 && `the range includes work that joins later (about ${formatNumber(joins)})`,
    left > 0 && `this team usually leaves about ${formatNumber(left)} unfinished`,
    unsized > 0 && `${formatAmount(unsized, "issues")} with no size ${unsized > 1 ? "come" : "comes"} on top`,
  ].filter((reason) => reason !== false);
  return listed(reasons) || "a slow sprint would fall short";
}

const listed = (parts: readonly string[]): string => new Intl.ListFormat("en").format(parts);

/** How the first day's figure became the plan's, and the plan's became today's. Empty if they are all the same. */
export function planChanges({ review, unit }: Report, { sizedLater }: SprintPlan): string {
  const { committed, added, resized, removed } = review;
  const sizing =
    sizedLater.amount !== 0 &&
    `The first day showed ${formatNumber(committed - sizedLater.amount)}; issues that were sized later make it ${formatNumber(committed)}.`;
  const changes = [
    added > 0 && `${formatNumber(added)} joined`,
    resized !== 0 && `resizing ${resized > 0 ? "added" : "took off"} ${formatNumber(Math.abs(resized))}`,
    removed > 0 && `${formatNumber(removed)} ${removed === 1 ? "was" : "were"} removed`,
  ].filter((change) => change !== false);
  const total = formatAmount(tidy(committed + added + resized - removed), unit);
  return [sizing, changes[0] && `Since planning, ${listed(changes)}, which makes ${total}.`].filter(Boolean).join(" ");
}
