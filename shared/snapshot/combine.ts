import { BurnlineError } from "../errors.js";
import { SnapshotTags } from "./tag-table.js";
import { type SnapshotData, type SnapshotIssue, Step } from "./types.js";

/**
 * Several repos' milestones as one. It starts with the earliest, is due with the earliest that has a due date,
 * and is closed once all are. Each issue keeps its repo.
 */
export function combineSnapshots(snapshots: readonly SnapshotData[]): SnapshotData {
  const [first] = snapshots;
  if (!first) throw new BurnlineError("no_milestones", "No milestone has this title. Pick another.", { status: 404 });
  if (snapshots.length === 1) return first;

  const tags = new SnapshotTags();
  const issues = snapshots.flatMap((snapshot) => {
    const labels = snapshot.labels.map(({ name, color }) => tags.labels.indexOf([name, color]));
    const people = snapshot.people.map(({ login, avatarUrl }) => tags.people.indexOf([login, avatarUrl]));
    const renumber = (value: number, at: number, steps: readonly number[]): number => {
      const step = steps[at - 1] ?? 0;
      return at % 3 === 2 && step >= Step.Label ? ((step >= Step.Assign ? people : labels)[value] as number) : value;
    };
    return snapshot.issues.map(
      (issue): SnapshotIssue => ({ repo: snapshot.repo, ...issue, steps: issue.steps.map(renumber) }),
    );
  });

  const milestones = snapshots.map(({ milestone }) => milestone);
  const inOrder = (times: readonly (string | null)[]): string[] => times.filter((time) => time !== null).sort();
  const closed = milestones.every(({ closedAt }) => closedAt);
  const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);
  return {
    ...first,
    repo: snapshots.map(({ repo }) => repo).join(", "),
    private: snapshots.some((snapshot) => snapshot.private),
    fetchedAt: inOrder(snapshots.map(({ fetchedAt }) => fetchedAt))[0] as string,
    stale: snapshots.some(({ stale }) => stale),
    milestone: {
      ...first.milestone,
      state: closed ? "closed" : "open",
      createdAt: inOrder(milestones.map(({ createdAt }) => createdAt))[0] as string,
      closedAt: closed ? (inOrder(milestones.map(({ closedAt }) => closedAt)).at(-1) as string) : null,
      start: inOrder(milestones.map(({ start }) => start))[0] ?? null,
      due: inOrder(milestones.map(({ due }) => due))[0] ?? null,
      openItems: sum(milestones.map(({ openItems }) => openItems)),
      closedItems: sum(milestones.map(({ closedItems }) => closedItems)),
    },
    partsCreatedAt: milestones.map(({ createdAt }) => createdAt),
    finishedMilestones: snapshots.flatMap(({ finishedMilestones }) => finishedMilestones),
    ...tags.lists(),
    issues,
    history: {
      loading: snapshots.some(({ history }) => history.loading),
      progress: Math.min(...snapshots.map(({ history }) => history.progress)),
      gaps: snapshots.flatMap(({ repo, history }) =>
        history.gaps.map(({ code, message }) => ({ code, message: `${repo}: ${message}` })),
      ),
    },
  };
}
