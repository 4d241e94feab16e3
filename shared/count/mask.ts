import { keyOfIssue } from "../issue-key.js";
import { SnapshotTags } from "../snapshot/tag-table.js";
import { type Plan, type SnapshotData, type SnapshotIssue, Step } from "../snapshot/types.js";
import type { View } from "../view/view.js";
import { Replay, type ReplayRules, replayRules } from "./replay.js";

/** Masked items are numbered down from here, clear of the numbers of drafts. */
const FIRST_NUMBER = -1_000_000;

/** The repos of a project's items, those of earlier sprints included, in alphabetical order. */
export function itemRepos(snapshot: SnapshotData): string[] {
  const issues = [snapshot, ...(snapshot.earlier ?? [])].flatMap((plan) => plan.issues);
  return [...new Set(issues.flatMap(({ repo }) => repo ?? []))].sort();
}

/**
 * A project's Snapshot for a viewer who may not see some repos. Their items count as before, but lose their title,
 * number, repo, labels and people.
 *
 * What their labels mean is settled here by `view`. Pass the configured one, never a request's: a caller could
 * otherwise test for a label by setting `doneLabels` or `sizeLabel` and watching the totals.
 */
export function maskSnapshot(snapshot: SnapshotData, hiddenRepos: Iterable<string>, view: View): SnapshotData {
  const hidden = new Set([...hiddenRepos].map((repo) => repo.toLowerCase()));
  if (hidden.size === 0) return snapshot;
  const rules = replayRules(snapshot, view, Infinity);
  const numbers = new Map<string, number>();
  const numberOf = (repo: string | undefined, number: number): number => {
    const key = keyOfIssue({ repo, number });
    if (!numbers.has(key)) numbers.set(key, FIRST_NUMBER - numbers.size);
    return numbers.get(key) as number;
  };
  // New lists, so that a label or a person that only hidden items have is in neither.
  const tags = new SnapshotTags();

  function mask(issue: SnapshotIssue): SnapshotIssue {
    const { repo, number, parent, pullRequest, statuses, goneAt, moves } = issue;
    return {
      number: numberOf(repo, number),
      title: "",
      hidden: true,
      parent: parent && numberOf(repo, parent),
      pullRequest,
      statuses,
      goneAt,
      moves,
      ...withoutTags(issue, rules),
    };
  }

  function maskPlan<Given extends Plan>(plan: Given): Given {
    const isHidden = ({ repo }: SnapshotIssue): boolean => hidden.has(repo?.toLowerCase() ?? "");
    const shown = plan.issues.filter((issue) => !isHidden(issue)).map((issue) => tags.adopt(issue, snapshot));
    // Their place in a list that is sorted by repo would hint at its name.
    const masked = plan.issues.filter(isHidden).sort((a, b) => (a.steps[0] ?? 0) - (b.steps[0] ?? 0));
    return { ...plan, issues: [...shown, ...masked.map(mask)] };
  }

  return { ...maskPlan(snapshot), earlier: snapshot.earlier?.map(maskPlan), ...tags.lists() };
}

/** Steps and sizes that count the same, and name no label or person. */
function withoutTags(issue: SnapshotIssue, rules: ReplayRules): Pick<SnapshotIssue, "steps" | "sizes"> {
  const steps: number[] = [];
  const sizes: [number, number | null][] = [];
  const replay = new Replay(issue, rules);
  let membership: Step = Step.Leave;
  let outcome: Step = Step.Reopen;
  while (replay.advance()) {
    const { state, doneAt, size } = replay;
    const at = Math.floor(replay.at / 1000);
    const newMembership = state === "removed" ? Step.Leave : Step.Join;
    const newOutcome = state === "dropped" ? Step.Drop : doneAt === null ? Step.Reopen : Step.Complete;
    if (newMembership !== membership) steps.push(at, newMembership, 0);
    if (newOutcome !== outcome) steps.push(at, newOutcome, 0);
    if (size !== (sizes.at(-1)?.[1] ?? null)) sizes.push([at, size]);
    [membership, outcome] = [newMembership, newOutcome];
  }
  // A field's own values are kept, as the view's `sizes` may read its options differently.
  return { steps, sizes: issue.sizes ?? sizes };
}
