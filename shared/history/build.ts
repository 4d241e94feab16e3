import { seriesOf } from "../snapshot/series.js";
import { SnapshotTags } from "../snapshot/tag-table.js";
import {
  type MilestoneSummary,
  type Neighbour,
  type Plan,
  SNAPSHOT_VERSION,
  type SnapshotData,
  type SnapshotIssue,
  Step,
  type Warning,
} from "../snapshot/types.js";
import { plural } from "../words.js";
import { describeHistory, hasOwnHistory, sprintsRead } from "./coverage.js";
import { neededSince } from "./earlier.js";
import { withoutDuplicates } from "./read-twice.js";
import { type KnownEvent, type RepoState, toSeconds } from "./state.js";
import { staysOf } from "./stays.js";
import { type IssueRecord, timelineOf } from "./timeline.js";
import { endsOf, placeStays } from "./titles.js";

/** Cuts one milestone's Snapshot out of what is known of its repo. */
export function buildSnapshot(state: RepoState, milestone: MilestoneSummary): SnapshotData {
  const { number } = milestone;
  const tags = new SnapshotTags();
  const { records, firstSeen } = recordsSince(state, toSeconds(milestone.createdAt));
  const plan = planOf(milestone, records, state, tags);

  const sprints = sprintsRead(state, milestone);
  const older = sprints.length > 0 ? recordsSince(state, Math.min(...sprints.map(neededSince))).records : [];
  const earlier = sprints.map((sprint): Plan => {
    const { issues, ...rest } = planOf(sprint, older, state, tags);
    return { ...rest, issues: issues.map(({ moves, guessed, guessedLabels, ...issue }) => ({ ...issue, title: "" })) };
  });

  const history = describeHistory(state, milestone);
  const unplaced = hasOwnHistory(state, milestone) ? unplacedTitles(records, firstSeen.get(number) ?? 0) : [];
  return {
    version: SNAPSHOT_VERSION,
    repo: state.repo,
    private: state.private,
    webUrl: state.webUrl,
    fetchedAt: new Date(state.checkedAt).toISOString(),
    stale: false,
    ...(state.issuesOff && { issuesOff: true }),
    ...plan,
    ...(earlier.length > 0 && { earlier }),
    finishedMilestones: state.milestones.flatMap((other) =>
      other.closedAt && other.number !== number ? { createdAt: other.createdAt, closedAt: other.closedAt } : [],
    ),
    ...tags.lists(),
    history: { ...history, gaps: [...history.gaps, ...unplaced] },
  };
}

function planOf(
  milestone: MilestoneSummary,
  records: readonly IssueRecord[],
  state: RepoState,
  tags: SnapshotTags,
): Plan {
  const { number } = milestone;
  const createdAt = toSeconds(milestone.createdAt);
  const involved = records.filter(
    ({ issue, stays }) => issue.milestone === number || stays.some((stay) => stay.milestone === number),
  );
  // Today's colours and avatars go in first, to win over those in old events.
  for (const { issue } of involved) {
    for (const label of issue.labels) tags.labels.indexOf(label);
    for (const person of issue.assignees) tags.people.indexOf(person);
  }
  const titles = new Map(state.milestones.map((each) => [each.number, each.title]));
  const issues = involved.map((record): SnapshotIssue => {
    const { issue } = record;
    const { entries, guessed, guessedLabels } = timelineOf(record, { number, createdAt });
    const moves = movesOn(record, number, titles);
    return {
      number: issue.number,
      title: issue.goneAt ? "(deleted or transferred)" : issue.title,
      ...(issue.goneAt && { goneAt: issue.goneAt }),
      ...(issue.pullRequest && { pullRequest: true }),
      ...(issue.parent !== null && { parent: issue.parent }),
      ...(issue.blockedBy && { blockedBy: issue.blockedBy }),
      ...(guessed && { guessed }),
      ...(guessedLabels && { guessedLabels: guessedLabels.map((label) => tags.labels.indexOf(label)) }),
      ...(moves.length > 0 && { moves }),
      steps: entries.flatMap(([at, step, tag]) => [
        at,
        step,
        tag ? (step >= Step.Assign ? tags.people : tags.labels).indexOf(tag) : 0,
      ]),
    };
  });
  const { previous, next } = seriesOf(state.milestones).get(number) ?? {};
  return {
    milestone,
    ...(previous && { previous: neighbourOf(previous) }),
    ...(next && { next: neighbourOf(next) }),
    issues,
  };
}

function neighbourOf({ number, title, createdAt, closedAt, due, former }: MilestoneSummary): Neighbour {
  return { number, title, createdAt, closedAt, due, ...(former && { former }) };
}

/** The milestones that an issue joined next, each time that it left this one. */
function movesOn({ stays }: IssueRecord, milestone: number, titles: ReadonlyMap<number, string>): [number, string][] {
  return stays.flatMap(({ join, milestone: joined }, index) =>
    join && joined !== milestone && stays[index - 1]?.milestone === milestone
      ? [[join.at, titles.get(joined ?? 0) ?? join.title] as [number, string]]
      : [],
  );
}

/** Older events are left out even when they are at hand, so a Snapshot does not depend on what else was loaded. */
function recordsSince(state: RepoState, since: number): { records: IssueRecord[]; firstSeen: Map<number, number> } {
  const eventsByIssue = new Map<number, KnownEvent[]>();
  for (const event of state.events) {
    if (event.at < since) continue;
    const events = eventsByIssue.get(event.issue);
    if (events) events.push(event);
    else eventsByIssue.set(event.issue, [event]);
  }
  const createdAt = new Map(state.milestones.map((milestone) => [milestone.number, toSeconds(milestone.createdAt)]));

  const records = Object.values(state.issues).map((issue) => {
    const events = withoutDuplicates(eventsByIssue.get(issue.number) ?? []).sort((a, b) => a.at - b.at || a.id - b.id);
    const stays = staysOf(events);
    const last = stays.at(-1);
    if (last?.join && last.endedAt === null && issue.milestone !== null) {
      if (last.join.at >= (createdAt.get(issue.milestone) ?? 0)) last.milestone = issue.milestone;
    }
    return { issue, events, stays };
  });
  const stays = records.flatMap((record) => record.stays);
  return { records, firstSeen: placeStays(stays, state.milestones) };
}

/** Issues that came and went under a title that nothing ties to any milestone, before ours is known to have had another. */
function unplacedTitles(records: readonly IssueRecord[], ourTitleSeenAt: number): Warning[] {
  const strays = records
    .flatMap((record) => record.stays)
    .filter(({ milestone, join, leave }) => milestone === null && join && leave && leave.at < ourTitleSeenAt);
  const title = strays.flatMap(endsOf)[0]?.title;
  if (title === undefined) return [];
  const message = `${plural(strays.length, "issue")} passed through a milestone titled "${title}", which was deleted or renamed. If it was this one, they are missing from its early days.`;
  return [{ code: "unknown_title", message }];
}
