import { BurnlineError } from "../errors.js";
import { SnapshotTags } from "./tag-table.js";
import type { Plan, SnapshotData, SnapshotIssue } from "./types.js";

/**
 * Several repos' milestones as one. It starts with the earliest, is due with the earliest that has a due date,
 * and is closed once all are. Each issue keeps its repo.
 */
export function combineSnapshots(snapshots: readonly SnapshotData[]): SnapshotData {
  const [first] = snapshots;
  if (!first) throw new BurnlineError("no_milestones", "No milestone has this title. Pick another.", { status: 404 });
  if (snapshots.length === 1) return first;

  const tags = new SnapshotTags();
  const parts = snapshots.map((snapshot) => ({ ...snapshot, renumber: renumbering(snapshot, tags) }));
  const sprintsByTitle = new Map<string, Plan[]>();
  for (const { earlier = [], renumber } of parts) {
    for (const sprint of earlier.map(renumber)) {
      const title = sprint.milestone.title.trim().toLowerCase();
      sprintsByTitle.set(title, [...(sprintsByTitle.get(title) ?? []), sprint]);
    }
  }
  const earlier = [...sprintsByTitle.values()]
    .map(combinePlans)
    .sort((a, b) => (String(a.milestone.due) < String(b.milestone.due) ? -1 : 1));

  return {
    ...first,
    ...combinePlans(parts.map((part) => part.renumber(part))),
    repo: snapshots.map(({ repo }) => repo).join(", "),
    // These differ between the parts. An issue that has `sizes` takes none from its labels.
    sizeField: undefined,
    statuses: undefined,
    private: snapshots.some((snapshot) => snapshot.private),
    fetchedAt: inOrder(snapshots.map(({ fetchedAt }) => fetchedAt))[0] as string,
    stale: snapshots.some(({ stale }) => stale),
    earlier,
    parts: snapshots,
    partsCreatedAt: snapshots.map(({ milestone }) => milestone.createdAt),
    finishedMilestones: snapshots.flatMap(({ finishedMilestones }) => finishedMilestones),
    ...tags.lists(),
    history: {
      loading: snapshots.some(({ history }) => history.loading),
      progress: Math.min(...snapshots.map(({ history }) => history.progress)),
      gaps: snapshots.flatMap(({ repo, history }) =>
        history.gaps.map(({ code, message }) => ({ code, message: `${repo}: ${message}` })),
      ),
    },
  };
}

/** Gives a function that moves a plan of this Snapshot onto the shared tables, and names its issues' repo. */
function renumbering(snapshot: SnapshotData, tags: SnapshotTags): (plan: Plan) => Plan {
  const renumberIssue = (issue: SnapshotIssue): SnapshotIssue => ({
    repo: snapshot.repo,
    ...(snapshot.sizeField && { sizes: [] }),
    ...tags.adopt(issue, snapshot),
  });
  return ({ milestone, previous, next, issues }) => ({ milestone, previous, next, issues: issues.map(renumberIssue) });
}

function combinePlans(plans: readonly Plan[]): Plan {
  const first = plans[0] as Plan;
  const milestones = plans.map(({ milestone }) => milestone);
  const closed = milestones.every(({ closedAt }) => closedAt);
  const due = inOrder(milestones.map((milestone) => milestone.due))[0] ?? null;
  const sum = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);
  return {
    ...first,
    milestone: {
      ...first.milestone,
      state: closed ? "closed" : "open",
      createdAt: inOrder(milestones.map(({ createdAt }) => createdAt))[0] as string,
      closedAt: closed ? (inOrder(milestones.map(({ closedAt }) => closedAt)).at(-1) as string) : null,
      start: inOrder(milestones.map(({ start }) => start))[0] ?? null,
      due,
      former: milestones.find((milestone) => milestone.due === due)?.former,
      openItems: sum(milestones.map(({ openItems }) => openItems)),
      closedItems: sum(milestones.map(({ closedItems }) => closedItems)),
    },
    issues: plans.flatMap(({ issues }) => issues),
  };
}

const inOrder = (times: readonly (string | null)[]): string[] => times.filter((time) => time !== null).sort();
