import type { KnownEvent, KnownIssue, Tag } from "../load/state.js";
import { isDropReason } from "../load/trim.js";
import { sizeReader } from "../view/sizes.js";
import { DEFAULT_VIEW } from "../view/view.js";
import type { Stay } from "./stays.js";
import { type SnapshotIssue, Step, UNDATED } from "./types.js";

export type Entry = readonly [at: number, step: Step, tag?: Tag];

export interface Timeline {
  /** Oldest first. */
  readonly entries: Entry[];
  guessed?: SnapshotIssue["guessed"];
}

export interface IssueRecord {
  readonly issue: KnownIssue;
  /** Its events since the milestone was created, oldest first. */
  readonly events: readonly KnownEvent[];
  readonly stays: readonly Stay[];
}

/** The time of what was already so before the first event. */
const OUTSET = 0;

const usualSize = sizeReader(DEFAULT_VIEW);
const looksLikeSize = (label: string): boolean => usualSize(label) !== null;

/** Squares an issue's events with what it is today. Where they disagree, the issue has the last word. */
export function timelineOf(record: IssueRecord, milestone: { number: number; createdAt: number }): Timeline {
  const { issue, events } = record;
  const timeline: Timeline = { entries: [] };
  // A change without an event happened by the issue's last update, if that is not explained by an event.
  const unseenAt = issue.updatedAt > (events.at(-1)?.at ?? 0) + 1 ? issue.updatedAt : UNDATED;

  addMembership(timeline, record, milestone, unseenAt);
  addState(timeline, record, unseenAt);
  const labelEvents = underCurrentNames(
    events.filter(({ kind }) => kind.endsWith("labeled")),
    issue.labels,
  );
  const labels = tagEntries(labelEvents, issue.labels, Step.Label, Step.Unlabel);
  if (labels.some(([at, , tag]) => at === UNDATED && tag && looksLikeSize(tag[0]))) timeline.guessed ??= "state";
  const assignments = events.filter(({ kind }) => kind.endsWith("assigned"));
  timeline.entries.push(...labels, ...tagEntries(assignments, issue.assignees, Step.Assign, Step.Unassign));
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

  if (changes[0]?.kind === "reopened") timeline.entries.push([OUTSET, closedThen("")]);
  changes.forEach(({ at, kind, name: reason }, index) => {
    // The close that still stands takes its reason from the issue, as events often lack one.
    const stands = issue.closedAt !== null && index > lastReopening && (!reason || index === changes.length - 1);
    timeline.entries.push([at, kind === "reopened" ? Step.Reopen : stands ? closedNow : closedThen(reason)]);
  });

  const last = changes.at(-1);
  if ((last?.kind === "closed") === (issue.closedAt !== null)) return;
  if (issue.closedAt !== null && issue.closedAt >= (last?.at ?? 0)) {
    timeline.entries.push([issue.closedAt, closedNow]);
  } else {
    timeline.guessed ??= "state";
    timeline.entries.push([unseenAt, issue.closedAt === null ? Step.Reopen : closedNow]);
  }
}

const isAddition = ({ kind }: KnownEvent): boolean => !kind.startsWith("un");
const tagOf = ({ name, look }: KnownEvent): Tag => [name, look ?? null];

/** What an issue must have had before its first event: what was first taken off it, and what no event mentions. */
function tagsAtOutset(events: readonly KnownEvent[], current: readonly Tag[]): Tag[] {
  const firsts = events.filter((event) => events.find(({ name }) => name === event.name) === event);
  const unmentioned = current.filter(([name]) => !firsts.some((event) => event.name === name));
  return [...firsts.filter((event) => !isAddition(event)).map(tagOf), ...unmentioned];
}

/** Last events that today's labels or assignees contradict. */
function contradicted(events: readonly KnownEvent[], current: readonly Tag[]): KnownEvent[] {
  const lasts = new Map(events.map((event) => [event.name, event]));
  return [...lasts.values()].filter((event) => isAddition(event) !== current.some(([name]) => name === event.name));
}

function tagEntries(events: readonly KnownEvent[], current: readonly Tag[], add: Step, remove: Step): Entry[] {
  return [
    ...tagsAtOutset(events, current).map((tag): Entry => [OUTSET, add, tag]),
    ...events.map((event): Entry => [event.at, isAddition(event) ? add : remove, tagOf(event)]),
    ...contradicted(events, current).map((event): Entry => [UNDATED, isAddition(event) ? remove : add, tagOf(event)]),
  ];
}

/**
 * A renamed label shows as one that came and never went, beside one that never came.
 * Taken for two labels, a renamed size would count twice.
 */
function underCurrentNames(events: readonly KnownEvent[], current: readonly Tag[]): readonly KnownEvent[] {
  const vanished = contradicted(events, current).filter(isAddition);
  if (vanished.length === 0) return events;
  const heirs = tagsAtOutset(events, current);
  const renames = new Map<string, string>();
  for (const old of vanished) {
    const index = heirs.findIndex(
      ([name, color]) =>
        (looksLikeSize(old.name) ? looksLikeSize(name) : !looksLikeSize(name) && color === old.look) &&
        !events.some((event) => event.name === name && event.at < old.at),
    );
    const [heir] = index < 0 ? [] : heirs.splice(index, 1);
    if (heir) renames.set(old.name, heir[0]);
  }
  return events.map((event) => ({ ...event, name: renames.get(event.name) ?? event.name }));
}
