import { describeHistory } from "../load/coverage.js";
import { type KnownEvent, type RepoState, toSeconds } from "../load/state.js";
import { plural } from "../words.js";
import { staysOf } from "./stays.js";
import { SnapshotTags } from "./tag-table.js";
import { type IssueRecord, timelineOf } from "./timeline.js";
import { endsOf, placeStays } from "./titles.js";
import {
  type MilestoneSummary,
  SNAPSHOT_VERSION,
  type SnapshotData,
  type SnapshotIssue,
  Step,
  type Warning,
} from "./types.js";

/** Cuts one milestone's Snapshot out of what is known of its repo. */
export function buildSnapshot(state: RepoState, milestone: MilestoneSummary): SnapshotData {
  const { number } = milestone;
  const createdAt = toSeconds(milestone.createdAt);
  const records = recordsSince(state, createdAt);
  const firstSeen = placeStays(
    records.flatMap((record) => record.stays),
    state.milestones,
  );
  const involved = records.filter(
    ({ issue, stays }) => issue.milestone === number || stays.some((stay) => stay.milestone === number),
  );

  const tags = new SnapshotTags();
  // Today's colours and avatars go in first, to win over those in old events.
  for (const { issue } of involved) {
    for (const label of issue.labels) tags.labels.indexOf(label);
    for (const person of issue.assignees) tags.people.indexOf(person);
  }
  const issues = involved.map((record): SnapshotIssue => {
    const { issue } = record;
    const { entries, guessed } = timelineOf(record, { number, createdAt });
    return {
      number: issue.number,
      title: issue.title,
      ...(issue.pullRequest && { pullRequest: true }),
      ...(issue.parent !== null && { parent: issue.parent }),
      ...(guessed && { guessed }),
      steps: entries.flatMap(([at, step, tag]) => [
        at,
        step,
        tag ? (step >= Step.Assign ? tags.people : tags.labels).indexOf(tag) : 0,
      ]),
    };
  });

  const history = describeHistory(state, milestone);
  const unplaced = history.progress < 1 ? [] : unplacedTitles(records, firstSeen.get(number) ?? 0);
  return {
    version: SNAPSHOT_VERSION,
    repo: state.repo,
    private: state.private,
    webUrl: state.webUrl,
    fetchedAt: new Date(state.checkedAt).toISOString(),
    stale: false,
    milestone,
    finishedMilestones: state.milestones.flatMap((other) =>
      other.closedAt && other.number !== number ? { createdAt: other.createdAt, closedAt: other.closedAt } : [],
    ),
    ...tags.lists(),
    issues,
    history: { ...history, gaps: [...history.gaps, ...unplaced] },
  };
}

/** Older events are left out even when they are at hand, so a Snapshot does not depend on what else was loaded. */
function recordsSince(state: RepoState, since: number): IssueRecord[] {
  const eventsByIssue = new Map<number, KnownEvent[]>();
  for (const event of state.events) {
    if (event.at < since) continue;
    const events = eventsByIssue.get(event.issue);
    if (events) events.push(event);
    else eventsByIssue.set(event.issue, [event]);
  }
  const createdAt = new Map(state.milestones.map((milestone) => [milestone.number, toSeconds(milestone.createdAt)]));

  return Object.values(state.issues).map((issue) => {
    const events = (eventsByIssue.get(issue.number) ?? []).sort((a, b) => a.at - b.at || a.id - b.id);
    const stays = staysOf(events);
    const last = stays.at(-1);
    if (last?.join && last.endedAt === null && issue.milestone !== null) {
      if (last.join.at >= (createdAt.get(issue.milestone) ?? 0)) last.milestone = issue.milestone;
    }
    return { issue, events, stays };
  });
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
