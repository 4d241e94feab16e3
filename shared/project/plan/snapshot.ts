import { issueKey } from "../../issue-key.js";
import { SnapshotTags, type Tag } from "../../snapshot/tag-table.js";
import {
  type MilestoneSummary,
  type Neighbour,
  type Plan,
  SNAPSHOT_VERSION,
  type SnapshotData,
  type SnapshotIssue,
  Step,
} from "../../snapshot/types.js";
import { labelSizeReader, type ProjectSettings } from "../settings.js";
import { byId, type KnownItem, lookOf, type ProjectState, valuesOf } from "../state.js";
import { mapTimeline, type Timeline } from "../timeline.js";
import type { Course, Iteration } from "./course.js";
import { gapsOf } from "./gaps.js";
import { membership, type Plans, type ProjectPlan, spellSecond } from "./plans.js";

/** The forecast learns from this many sprints. */
const EARLIER_SPRINTS = 12;

const CLOSE_STEPS = { open: Step.Reopen, completed: Step.Complete, dropped: Step.Drop } as const;

type Entry = readonly [at: number, step: Step, index: number];

/** Cuts one plan's Snapshot out of a project's record. */
export function buildProjectSnapshot(
  state: ProjectState,
  plans: Plans,
  plan: ProjectPlan,
  settings: ProjectSettings,
): SnapshotData {
  const { choice, statuses } = plans;
  const tags = new SnapshotTags();
  const describe = itemDescriber(plans, tags, settings);
  const series = plan.iteration ? plans.iterations.filter((each) => each === plan || !each.isCancelled) : [];
  const planOf = (each: ProjectPlan): Plan => {
    const index = series.indexOf(each);
    const [previous, next] = index < 0 ? [] : [series[index - 1], series[index + 1]];
    return {
      milestone: each.summary,
      ...(previous && { previous: neighbourOf(previous.summary) }),
      ...(next && { next: neighbourOf(next.summary) }),
      issues: each.courses.map((course) => describe(course, each.iteration)),
    };
  };
  const own = planOf(plan);
  // An iteration in which nothing was planned says nothing of the team's pace.
  const before = series
    .slice(0, series.indexOf(plan))
    .filter(({ courses }) => courses.length > 0)
    .slice(-EARLIER_SPRINTS);
  const earlier = before.map(planOf).map(({ issues, ...rest }) => ({
    ...rest,
    issues: issues.map(({ moves, guessed, statuses, ...issue }) => ({ ...issue, title: "" })),
  }));
  return {
    version: SNAPSHOT_VERSION,
    repo: state.project,
    private:
      !state.isPublic ||
      [plan, ...before].some(({ courses }) => courses.some(({ item }) => item.repo && item.isPrivate)),
    webUrl: /^https?:\/\/[^/]+/.exec(state.url)?.[0] ?? "https://github.com",
    fetchedAt: spellSecond(state.checkedAt),
    stale: false,
    ...(choice.size && { sizeField: lookOf(choice.size).name }),
    ...(choice.status && { statuses: statuses.map(({ name, doneFrom }) => ({ name, done: doneFrom < Infinity })) }),
    ...own,
    ...(earlier.length > 0 && { earlier }),
    finishedMilestones: series.flatMap(({ summary: { id, createdAt, closedAt } }) =>
      closedAt && id !== plan.summary.id ? { createdAt, closedAt } : [],
    ),
    ...tags.lists(),
    history: {
      loading: false,
      progress: 1,
      recordedFrom: spellSecond(state.recordedFrom),
      gaps: gapsOf(state, plans, plan),
    },
  };
}

function neighbourOf({ number, id, title, createdAt, closedAt, due, former }: MilestoneSummary): Neighbour {
  return { number, id, title, createdAt, closedAt, due, ...(former && { former }) };
}

function itemDescriber(
  { choice, all }: Plans,
  tags: SnapshotTags,
  settings: ProjectSettings,
): (course: Course, iteration: Iteration | null) => SnapshotIssue {
  const options = byId(choice.size?.options ?? []);
  const iterations = byId(choice.iteration?.iterations ?? []);
  const sizeOfLabel = labelSizeReader(settings);
  // Two records share an issue if the token saw the later item only after a while. The later keeps the number.
  const owners = new Map(all.courses.map(({ item }) => [issueKey(item.repo ?? "", item.number), item]));

  function sizesOf(item: KnownItem, isHidden: boolean): Timeline<number | string | null> {
    if (choice.size) {
      return mapTimeline(valuesOf(item, choice.size), (value, at) => {
        const looks = typeof value === "string" ? options.get(value)?.looks : undefined;
        // An option's name gives its size, so a later rename must not resize the past.
        return typeof value === "string"
          ? ((looks?.findLast(([from]) => from <= at) ?? looks?.[0])?.[1].name ?? null)
          : value;
      });
    }
    return mapTimeline(isHidden ? item.labels : [], (labels) => {
      const points = labels.flatMap(([name]) => sizeOfLabel(name) ?? []);
      return points.length > 0 ? points.reduce((sum, each) => sum + each) : null;
    });
  }

  return (course, iteration) => {
    const { item, status, state } = course;
    const { repo, number, deletedAt } = item;
    const isHidden = item.hidden !== undefined || (repo !== null && owners.get(issueKey(repo, number)) !== item);
    const member = membership(course, iteration);
    const entries: Entry[] = [
      ...withoutFirst(member, false).map(([at, isIn]): Entry => [at, isIn ? Step.Join : Step.Leave, 0]),
      ...withoutFirst(state, "open").map(([at, each]): Entry => [at, CLOSE_STEPS[each], 0]),
      ...(isHidden ? [] : tagSteps(item.labels, tags.labels, Step.Label, Step.Unlabel)),
      ...(isHidden ? [] : tagSteps(item.assignees, tags.people, Step.Assign, Step.Unassign)),
    ];
    const sizes = sizesOf(item, isHidden);
    const moves = iteration ? movesOn(course, iteration, iterations) : [];
    return {
      ...(isHidden || repo === null || number === null
        ? { number: -item.serial, ...(isHidden ? { hidden: true } : { draft: true }) }
        : { number, repo, ...(item.parent !== null && { parent: item.parent }) }),
      title: isHidden ? "" : deletedAt ? "(deleted or transferred)" : item.title,
      ...(deletedAt && { goneAt: deletedAt }),
      ...(item.kind === "pullRequest" && { pullRequest: true }),
      ...(iteration &&
        course.isJoinGuessed &&
        course.iteration.find(([, id]) => id)?.[1] === iteration.ids[0] && { guessed: "join" }),
      ...(sizes.length > 0 && { sizes }),
      ...(status.length > 0 && { statuses: status }),
      ...(moves.length > 0 && { moves }),
      steps: entries.sort((a, b) => a[0] - b[0]).flat(),
    };
  };
}

/** An issue begins open and outside the plan, so a timeline need not say so. */
const withoutFirst = <Value>(timeline: Timeline<Value>, initial: Value): Timeline<Value> =>
  timeline[0]?.[1] === initial ? timeline.slice(1) : timeline;

function tagSteps(timeline: Timeline<readonly Tag[]>, table: SnapshotTags["labels"], add: Step, remove: Step): Entry[] {
  // Today's colours and avatars go in first, to win over older ones.
  for (const tag of timeline.at(-1)?.[1] ?? []) table.indexOf(tag);
  const without = (tags: readonly Tag[], others: readonly Tag[]): Tag[] =>
    tags.filter(([name]) => !others.some(([other]) => other === name));
  return timeline.flatMap(([at, tags], index) => {
    const before = timeline[index - 1]?.[1] ?? [];
    return [
      ...without(before, tags).map((tag): Entry => [at, remove, table.indexOf(tag)]),
      ...without(tags, before).map((tag): Entry => [at, add, table.indexOf(tag)]),
    ];
  });
}

/** The iterations that an item joined next, each time that it left this one. */
function movesOn(course: Course, from: Iteration, iterations: ReadonlyMap<string, Iteration>): [number, string][] {
  const joins = course.iteration.filter(([, id]) => id !== null);
  return joins.flatMap(([at, id], index) => {
    const joined = iterations.get(id as string);
    return joined && joined !== from && joins[index - 1]?.[1] === from.ids[0]
      ? [[at, lookOf(joined).name] as [number, string]]
      : [];
  });
}
