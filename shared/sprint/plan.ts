import { quantile } from "d3-array";
import { tidy } from "../count/replay.js";
import type { Issue, Report } from "../report/types.js";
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
  /** Those that an earlier sprint left unfinished, the most often moved first. */
  readonly carriedIn: readonly Issue[];
  /** Null if the team does not size its issues. */
  readonly unsized: readonly Issue[] | null;
  /** Heaviest first, and unassigned last. A shared issue counts in full for each assignee. */
  readonly loads: readonly Load[];
}

export function sprintPlan(report: Report): SprintPlan {
  const issues = report.issues.filter(({ review }) => review?.entry === "committed");
  return {
    issues,
    carriedIn: issues.filter(({ timesCarried }) => timesCarried > 0).sort((a, b) => b.timesCarried - a.timesCarried),
    unsized: unsizedOf(issues, report),
    loads: loadsOf(issues),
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
      ? `That is ${formatAmount(committed - high, unit)} over the usual range.`
      : committed < low
        ? `That is ${formatAmount(low - committed, unit)} under the usual range.`
        : "That is within the usual range.";
  return `${place}${joinsLater(report)}`;
}

/** The usual range holds work that joined in mid-sprint, so a plan that fills it leaves no room for that. */
function joinsLater(report: Report): string {
  const { review, velocity } = report;
  if (!isPlanning(report)) return review.added > 0 ? ` Another ${formatNumber(review.added)} joined later.` : "";
  const added = velocity.sprints.slice(-RECENT_SPRINTS).map((sprint) => sprint.review.added);
  const usual = Math.round(quantile(added, 0.5) ?? 0);
  return usual > 0 ? ` In a typical sprint, another ${formatNumber(usual)} joined later.` : "";
}
