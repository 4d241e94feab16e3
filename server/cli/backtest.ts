import { cutMilestone, score, trialOf } from "../../shared/backtest/releases.js";
import { cutSprint, scoreSprints, sprintTrialOf } from "../../shared/backtest/sprints.js";
import type { Fetch } from "../../shared/github/fetch.js";
import { createTracker } from "../../shared/load/sizes/tracker.js";
import type { SnapshotData, Warning } from "../../shared/snapshot/types.js";
import type { View } from "../../shared/view/view.js";
import { describeBacktest, type Result } from "./backtest-text.js";
import type { FirstPoll } from "./kept-history.js";

interface LoadSettings {
  readonly repo: string;
  readonly fetch: Fetch;
  readonly now: () => number;
  readonly apiUrl: string;
  readonly graphql?: boolean;
  readonly sizeField?: string;
  readonly firstPoll?: FirstPoll;
  readonly onProgress?: (status: string) => void;
}

/**
 * A doubt about an old title touches a few issues at most, and no further reading would settle it.
 * Unread earlier sprints leave a milestone's own history whole, and so do sizes without dates.
 */
const isUnread = ({ code }: Warning): boolean =>
  !["unknown_title", "earlier_sprints_unread", "undated_sizes", "unknown_size_field"].includes(code);

/** Says how the forecast would have done on a repo's closed milestones, beside the textbook method. */
export async function backtest({
  view,
  format,
  ...source
}: LoadSettings & { view: View; format: "text" | "json" }): Promise<string> {
  const snapshots = await loadClosedMilestones(source);
  const leftOut = snapshots.flatMap(({ milestone, history }) =>
    history.gaps.filter(isUnread).map(({ message }) => ({ milestone: milestone.number, reason: message })),
  );
  const trials = snapshots
    .filter(({ history }) => !history.gaps.some(isUnread))
    .map((snapshot) => {
      const amounts = cutSprint(snapshot, view).map(sprintTrialOf);
      // A sprint ends when its leftovers move on, so a date for it is scored only if its amounts cannot be.
      return { amounts, dates: amounts.length > 0 ? [] : cutMilestone(snapshot, view).map(trialOf) };
    });
  const forecasts = trials.flatMap(({ dates }) => dates);
  const amounts = trials.flatMap((each) => each.amounts);
  const result: Result = {
    repo: source.repo,
    pullRequests: view.pullRequests,
    closedMilestones: snapshots.length,
    milestones: trials.filter(({ dates }) => dates.length > 0).length,
    burnline: forecasts.length > 0 ? score(forecasts, "burnline") : null,
    textbook: forecasts.length > 0 ? score(forecasts, "textbook") : null,
    forecasts,
    sprints: {
      milestones: trials.filter((each) => each.amounts.length > 0).length,
      unanswered: amounts.filter(({ burnline }) => !burnline).length,
      burnline: scoreSprints(amounts, "burnline"),
      textbook: scoreSprints(amounts, "textbook"),
      forecasts: amounts,
    },
    leftOut,
  };
  return `${format === "json" ? JSON.stringify(result, null, 2) : describeBacktest(result)}\n`;
}

async function loadClosedMilestones({ onProgress, firstPoll, ...source }: LoadSettings): Promise<SnapshotData[]> {
  const tracker = createTracker(source);
  await (firstPoll ? firstPoll(tracker) : tracker.refresh());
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
