import { type SnapshotIssue, Step, UNDATED } from "../snapshot/types.js";
import { findRenames, looksLikeSize, type VanishedLabel } from "./label-renames.js";
import { isDropReason, type KnownEvent, type KnownIssue, type Tag } from "./state.js";
import type { Stay } from "./stays.js";

export type Entry = readonly [at: number, step: Step, tag?: Tag];

export interface Timeline {
  /** Oldest first. */
  readonly entries: Entry[];
  guessed?: SnapshotIssue["guessed"];
  /** Labels whose past on this issue is a guess: they may have been renamed, or came or went without an event. */
  guessedLabels?: Tag[];
}

export interface IssueRecord {
  readonly issue: KnownIssue;
  /** Its events since the milestone was created, oldest first. */
  readonly events: readonly KnownEvent[];
  readonly stays: readonly Stay[];
}

/** The time given to the state that an issue had before its first known event. */
const BEFORE_EVENTS = 0;

/** Reconciles an issue's events with its current state. Where they disagree, the current state wins. */
export function timelineOf(record: IssueRecord, milestone: { number: number; createdAt: number }): Timeline {
  const { issue, events } = record;
  const timeline: Timeline = { entries: [] };
  // A change that has no event is dated at the issue's last update, unless an event accounts for that update.
  const unseenAt = issue.updatedAt > (events.at(-1)?.at ?? 0) + 1 ? issue.updatedAt : (issue.goneAt ?? UNDATED);

  addMembership(timeline, record, milestone, unseenAt);
  if (issue.goneAt && issue.milestone === milestone.number) timeline.entries.push([issue.goneAt, Step.Leave]);
  addState(timeline, record, unseenAt);
  addLabels(timeline, record, issue.createdAt >= milestone.createdAt);
  const assignments = events.filter(({ kind }) => kind.endsWith("assigned"));
  timeline.entries.push(...tagEntries(assignments, issue.assignees, Step.Assign, Step.Unassign));
  timeline.entries.sort((a, b) => a[0] - b[0]);
  return timeline;
}

function addMembership(
  timeline: Timeline,
  { issue, stays }: IssueRecord,
  milestone: { number: number; createdAt: number },
  unseenAt: number,
): void {
  const isMember = issue.milestone === milestone.number;
  const guessJoin = (notBefore: number): number => {
    timeline.guessed = "join";
    return Math.max(notBefore, issue.createdAt, milestone.createdAt);
  };
  let inside = false;
  for (const stay of stays.filter((stay) => stay.milestone === milestone.number)) {
    timeline.entries.push([stay.join?.at ?? Math.min(guessJoin(stay.notBefore), stay.endedAt ?? UNDATED), Step.Join]);
    inside = stay.endedAt === null;
    if (stay.endedAt !== null) timeline.entries.push([stay.endedAt, Step.Leave]);
  }
  if (inside === isMember) return;
  const last = stays.at(-1);
  if (isMember && last?.milestone !== milestone.number) {
    timeline.entries.push([guessJoin(last?.endedAt ?? last?.notBefore ?? 0), Step.Join]);
  } else {
    timeline.guessed = "state";
    timeline.entries.push([unseenAt, isMember ? Step.Join : Step.Leave]);
  }
}

function addState(timeline: Timeline, { issue, events }: IssueRecord, unseenAt: number): void {
  const changes = events.filter(({ kind }) => kind === "closed" || kind === "reopened");
  const lastReopening = changes.findLastIndex(({ kind }) => kind === "reopened");
  const closedNow = issue.dropped ? Step.Drop : Step.Complete;
  // A merged pull request cannot be reopened, so each earlier close was without a merge.
  const closedThen = (reason: string): Step => (issue.pullRequest || isDropReason(reason) ? Step.Drop : Step.Complete);

  if (changes[0]?.kind === "reopened") timeline.entries.push([BEFORE_EVENTS, closedThen("")]);
  changes.forEach(({ at, kind, name: reason }, index) => {
    // The latest close of a closed issue takes its reason from the issue, as events often lack one.
    const isLatest = issue.closedAt !== null && index > lastReopening && (!reason || index === changes.length - 1);
    timeline.entries.push([at, kind === "reopened" ? Step.Reopen : isLatest ? closedNow : closedThen(reason)]);
  });

  const last = changes.at(-1);
  if ((last?.kind === "closed") === (issue.closedAt !== null)) return;
  if (issue.closedAt !== null && issue.closedAt >= (last?.at ?? 0)) {
    if (issue.closeUndated) timeline.guessed ??= "close";
    timeline.entries.push([issue.closedAt, closedNow]);
  } else {
    timeline.guessed ??= "state";
    timeline.entries.push([unseenAt, issue.closedAt === null ? Step.Reopen : closedNow]);
  }
}

const isAddition = ({ kind }: KnownEvent): boolean => !kind.startsWith("un");
const tagOf = ({ name, look }: KnownEvent): Tag => [name, look ?? null];

/** The labels or assignees that predate the events: those whose first event is a removal, and those with no event. */
function initialTags(events: readonly KnownEvent[], current: readonly Tag[]): Tag[] {
  const firsts = events.filter((event) => events.find(({ name }) => name === event.name) === event);
  const unmentioned = current.filter(([name]) => !firsts.some((event) => event.name === name));
  return [...firsts.filter((event) => !isAddition(event)).map(tagOf), ...unmentioned];
}

/** Each label's or assignee's last event, where the issue's current list contradicts it. */
function contradicted(events: readonly KnownEvent[], current: readonly Tag[]): KnownEvent[] {
  const lasts = new Map(events.map((event) => [event.name, event]));
  return [...lasts.values()].filter((event) => isAddition(event) !== current.some(([name]) => name === event.name));
}

function tagEntries(events: readonly KnownEvent[], current: readonly Tag[], add: Step, remove: Step): Entry[] {
  return [
    ...initialTags(events, current).map((tag): Entry => [BEFORE_EVENTS, add, tag]),
    ...events.map((event): Entry => [event.at, isAddition(event) ? add : remove, tagOf(event)]),
    ...contradicted(events, current).map((event): Entry => [UNDATED, isAddition(event) ? remove : add, tagOf(event)]),
  ];
}

function addLabels(timeline: Timeline, { issue, events }: IssueRecord, seenFromCreation: boolean): void {
  const recorded = events.filter(({ kind }) => kind.endsWith("labeled"));
  const renames = findRenames(vanishedLabels(recorded, issue.labels), seenFromCreation);
  // Under two names, a renamed size would count twice.
  const renamed = recorded.map((event) => {
    const rename = renames.find(({ from }) => from[0] === event.name);
    return rename ? { ...event, name: rename.to[0] } : event;
  });
  timeline.entries.push(...tagEntries(renamed, issue.labels, Step.Label, Step.Unlabel));

  const unexplained = contradicted(renamed, issue.labels).map(tagOf);
  if (unexplained.some(([name]) => looksLikeSize(name))) timeline.guessed ??= "state";
  // A label with no event is usually older than the events, or came with an imported issue. It is suspect only if it
  // could be a vanished one, or if the issue's other labels have events from its creation on.
  const isSuspect = unexplained.length > 0 || (seenFromCreation && recorded.some(isAddition));
  const neverAdded = isSuspect ? initialTags(renamed, issue.labels) : [];
  const doubtful = renames.filter(({ certain }) => !certain).flatMap(({ from, to }) => [from, to]);
  const guessed = new Map([...doubtful, ...unexplained, ...neverAdded]);
  if (guessed.size > 0) timeline.guessedLabels = [...guessed];
}

function vanishedLabels(events: readonly KnownEvent[], current: readonly Tag[]): VanishedLabel[] {
  const additions = contradicted(events, current).filter(isAddition);
  return additions.map((addition) => {
    const isUnseenSoFar = ([name]: Tag): boolean =>
      !events.some((event) => event.name === name && event.at < addition.at);
    const later = events.filter((event) => isAddition(event) && event.at >= addition.at && !additions.includes(event));
    return {
      tag: tagOf(addition),
      candidates: initialTags(events, current).filter(isUnseenSoFar),
      addedLater: later.filter(({ name }) => name !== addition.name).map(tagOf),
    };
  });
}
