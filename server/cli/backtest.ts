import {
  cutMilestone,
  FEWEST_DONE,
  FEWEST_OPEN,
  type Score,
  SHORTEST_RUN_DAYS,
  score,
  type Trial,
  trialOf,
} from "../../shared/backtest/releases.js";
import type { Fetch } from "../../shared/github/fetch.js";
import { RepoTracker } from "../../shared/load/tracker.js";
import type { SnapshotData, Warning } from "../../shared/snapshot/types.js";
import type { View } from "../../shared/view/view.js";
import { plural } from "../../shared/words.js";

interface Source {
  readonly repo: string;
  readonly fetch: Fetch;
  readonly now: () => number;
  readonly apiUrl: string;
  readonly onProgress?: (status: string) => void;
}

interface Result {
  readonly repo: string;
  readonly pullRequests: boolean;
  readonly closedMilestones: number;
  /** Those that gave a forecast. */
  readonly milestones: number;
  /** Null when there are no forecasts to score. */
  readonly burnline: Score | null;
  readonly textbook: Score | null;
  readonly forecasts: readonly Trial[];
  /** Milestones whose history could not be read. A guessed past would flatter or wrong both methods. */
  readonly leftOut: readonly { milestone: number; reason: string }[];
}

/** With fewer milestones than this, one odd one moves every figure. */
const FEW_MILESTONES = 10;

/** A doubt about an old title touches a few issues at most, and no further reading would settle it. */
const isUnread = ({ code }: Warning): boolean => code !== "unknown_title";

/** Says how often the forecast's dates would have held on a repo's closed milestones, beside the textbook method. */
export async function backtest({
  view,
  format,
  ...source
}: Source & { view: View; format: "text" | "json" }): Promise<string> {
  const snapshots = await loadClosedMilestones(source);
  const leftOut = snapshots.flatMap(({ milestone, history }) =>
    history.gaps.filter(isUnread).map(({ message }) => ({ milestone: milestone.number, reason: message })),
  );
  const forecasts = snapshots
    .filter(({ history }) => !history.gaps.some(isUnread))
    .flatMap((snapshot) => cutMilestone(snapshot, view).map(trialOf));
  const result: Result = {
    repo: source.repo,
    pullRequests: view.pullRequests,
    closedMilestones: snapshots.length,
    milestones: new Set(forecasts.map(({ milestone }) => milestone)).size,
    burnline: forecasts.length > 0 ? score(forecasts, "burnline") : null,
    textbook: forecasts.length > 0 ? score(forecasts, "textbook") : null,
    forecasts,
    leftOut,
  };
  return `${format === "json" ? JSON.stringify(result, null, 2) : describe(result)}\n`;
}

export async function loadClosedMilestones({ onProgress, ...source }: Source): Promise<SnapshotData[]> {
  const tracker = new RepoTracker(source);
  await tracker.refresh();
  const numbers = tracker
    .milestones()
    .filter(({ state }) => state === "closed")
    .map(({ number }) => number)
    .sort((a, b) => b - a);
  // Newest first: if the quota runs out, what was read is what matters most.
  for (const [index, number] of numbers.entries()) {
    onProgress?.(`Reading ${source.repo}: closed milestone ${index + 1} of ${numbers.length}`);
    await tracker.readIssues(number);
    await tracker.readHistory(number);
  }
  return numbers.reverse().map((number) => tracker.snapshot(number));
}

function describe({
  repo,
  pullRequests,
  closedMilestones,
  milestones,
  burnline,
  textbook,
  forecasts,
  leftOut,
}: Result): string {
  const items = pullRequests ? "issues and pull requests" : "issues";
  const closed = plural(closedMilestones, "closed milestone");
  const gaps = leftOut.map(({ milestone, reason }) => `Milestone ${milestone} is left out. ${reason}`);
  if (!burnline || !textbook) {
    return [
      `${repo} has ${closed}, and none to test a forecast on.`,
      `It takes one that ran ${SHORTEST_RUN_DAYS} days, had ${FEWEST_OPEN} ${items} open at once, and ${FEWEST_DONE} done before its end.`,
      ...(pullRequests ? [] : ["If its milestones hold pull requests, add --pull-requests."]),
      ...gaps,
    ].join("\n");
  }

  const row = (name: string, ...cells: string[]): string =>
    name.padEnd(18) + cells.map((cell) => cell.padStart(10)).join("");
  const both = (name: string, show: (method: Score) => string): string => row(name, show(burnline), show(textbook));
  const percent = (share: number): string => `${Math.round(share * 100)}%`;
  return [
    `${repo}: ${plural(forecasts.length, "forecast")} on ${milestones} of ${closed}, counting ${items}`,
    "",
    row("", "Burnline", "Textbook"),
    both("50% date held", ({ held }) => percent(held.p50)),
    both("85% date held", ({ held }) => percent(held.p85)),
    both("95% date held", ({ held }) => percent(held.p95)),
    both("No 85% date given", ({ missing }) => String(missing)),
    both("Loss", ({ loss }) => loss.toFixed(3)),
    "",
    "Each milestone was forecast at 25, 50, 75 and 90% of its run, from what was known then.",
    "A date should hold as often as it says. Loss measures how far off the dates were: lower is better.",
    "The textbook method draws past days' closes at random against a fixed backlog.",
    ...(milestones < FEW_MILESTONES ? ["With so few milestones, these figures are rough."] : []),
    ...gaps,
  ].join("\n");
}
