import type { Tag } from "../snapshot/tag-table.js";
import type { MilestoneSummary } from "../snapshot/types.js";

/** Raise this when the shape changes: stored states of another version are read afresh. */
const STATE_VERSION = 2;

export type { Tag };

/** An issue as it is today. Times here and in events are epoch seconds. */
export interface KnownIssue {
  readonly number: number;
  readonly title: string;
  readonly milestone: number | null;
  readonly createdAt: number;
  readonly updatedAt: number;
  readonly closedAt: number | null;
  /** It is closed but has no `closed_at`, so `closedAt` is the time of its last update. */
  readonly closeUndated?: true;
  /** When it was found to be deleted or transferred. Its title is erased, and the rest is as it last stood. */
  readonly goneAt?: number;
  /** Closed as not planned or duplicate, or a pull request closed unmerged. */
  readonly dropped: boolean;
  readonly pullRequest: boolean;
  readonly parent: number | null;
  /** How many open issues block it, by GitHub's issue dependencies. Absent if none do. */
  readonly blockedBy?: number;
  readonly labels: readonly Tag[];
  readonly assignees: readonly Tag[];
}

export const EVENT_KINDS = [
  "closed",
  "reopened",
  "milestoned",
  "demilestoned",
  "labeled",
  "unlabeled",
  "assigned",
  "unassigned",
] as const;

export interface KnownEvent {
  /** REST's id. GraphQL does not give that, so its events have a negative one. Either can take 53 bits. */
  readonly id: number;
  readonly at: number;
  readonly issue: number;
  readonly kind: (typeof EVENT_KINDS)[number];
  /** A milestone's title, a label, a login, or the reason for a close; empty when there is none. */
  readonly name: string;
  /** The label's colour or the person's avatar. */
  readonly look?: string;
}

/** What is kept of a list's page, so that a 304 can stand in for it. */
export interface PageMark {
  readonly url: string;
  readonly etag: string | null;
  readonly next: string | null;
  readonly numbers: readonly number[];
}

/** The unbroken stretch of the repo's event feed that has been read, from its newest event back. */
export interface Feed {
  readonly etag: string | null;
  readonly checkedAt: number;
  readonly newest: { readonly at: number; readonly id: number } | null;
  /** Every event after this time has been read. */
  readonly oldestAt: number | null;
  readonly pages: number;
  readonly lastPage: { readonly url: string; readonly readAt: number };
  readonly next: string | null;
  /** GitHub holds older events but will not list them. */
  readonly capped: boolean;
  /** From this time on, the events that these pages lack have been read by GraphQL. */
  readonly scannedSince?: number;
  /** How far GraphQL's lists have been read. */
  readonly scan?: Scan;
  /** What had been read before the feed moved on too far for one poll, with `filled` as it was then. */
  readonly older?: Feed & { readonly filled: readonly number[] };
}

/** A position in a list that is ordered by last update, latest first. */
export interface ScanPosition {
  readonly after: string | null;
  /** Items updated from this time on have been read. */
  readonly reached: number;
  /** The latest update at the time that the list's start was read. */
  readonly top: number;
  /** An update moves an unread item to the start, so after further pages the start is read again, down to `top`. */
  readonly recheck?: { readonly after: string | null; readonly top: number };
}

export interface Scan {
  readonly issues?: ScanPosition;
  readonly pullRequests?: ScanPosition;
  /** For milestones' member lists, such as `3 issues`: the next page's cursor, or null when all are read. */
  readonly members?: Readonly<Record<string, string | null>>;
}

export interface TrackedMilestone {
  readonly pages: readonly PageMark[];
  readonly readAt: number;
  /** How far GitHub's counters were from the issues read. When this moves, something changed without an event. */
  readonly counterGap: string;
}

/** A number, or a select option's name. */
export type Size = number | string | null;

export interface IssueSizes {
  /** What the field held from each epoch second on, oldest first. */
  readonly steps: readonly (readonly [at: number, size: Size])[];
  /** The issue's `updatedAt` when its events were read, or 0 to have them read again. Absent if they never were. */
  readonly readAsOf?: number;
  /** No event accounts for the present value. */
  readonly guessed?: true;
}

/** What is known of the issue field that `sizeField` names. */
export interface FieldSizes {
  readonly field: string;
  /** The names of all issue fields seen. */
  readonly names: readonly string[];
  readonly issues: Readonly<Record<number, IssueSizes>>;
  /** Milestones' issue lists as they were last read for their values. */
  readonly lists: Readonly<Record<number, readonly PageMark[]>>;
  /** Why GraphQL gave no events, and when it is worth another try. */
  readonly refused?: { readonly reason: string; readonly retryAt: number };
}

/** All that is known of one repo, as immutable JSON. `checkedAt`, `readAt` and `retryAt` are epoch milliseconds. */
export interface RepoState {
  readonly version: typeof STATE_VERSION;
  /** Rises whenever a Snapshot may have changed in more than its `fetchedAt`. */
  readonly revision: number;
  readonly checkedAt: number;
  readonly repo: string;
  /** GitHub's id, which a rename keeps and a new repo of the same name does not. 0 until the repo is read. */
  readonly repoId: number;
  readonly private: boolean;
  readonly webUrl: string;
  /** Issues are switched off, so only pull requests can be seen. */
  readonly issuesOff?: boolean;
  readonly repoPage: { readonly etag: string | null; readonly readAt: number };
  readonly milestones: readonly MilestoneSummary[];
  readonly milestonePages: { readonly all: readonly PageMark[]; readonly open: readonly PageMark[] };
  readonly tracked: Readonly<Record<number, TrackedMilestone>>;
  /** Issues that are in a milestone, or that the feed shows to have been in one. */
  readonly issues: Readonly<Record<number, KnownIssue>>;
  /** In no order. */
  readonly events: readonly KnownEvent[];
  readonly feed: Feed | null;
  /** Issues whose own events have been read, to make up for the feed. */
  readonly filled: readonly number[];
  /** Earlier sprints whose issue lists have been read, once each, for members that the feed does not show. */
  readonly listed: readonly number[];
  readonly sizes?: FieldSizes;
  /** Why reading history stopped, when it is worth another try, and how many tries in a row have failed. */
  readonly stalled: { readonly reason: string; readonly retryAt: number; readonly failures?: number } | null;
}

export function emptyState(repo: string): RepoState {
  return {
    version: STATE_VERSION,
    revision: 0,
    checkedAt: 0,
    repo,
    repoId: 0,
    private: true,
    webUrl: "",
    repoPage: { etag: null, readAt: 0 },
    milestones: [],
    milestonePages: { all: [], open: [] },
    tracked: {},
    issues: {},
    events: [],
    feed: null,
    filled: [],
    listed: [],
    stalled: null,
  };
}

/** True for a stored value that this version can carry on from. */
export function isStateOf(repo: string, value: unknown): value is RepoState {
  const stored = (value ?? {}) as Record<string, unknown>;
  const sameShape = Object.entries(emptyState(repo)).every(([key, example]) =>
    example === null
      ? typeof stored[key] === "object"
      : stored[key] !== null &&
        typeof stored[key] === typeof example &&
        Array.isArray(stored[key]) === Array.isArray(example),
  );
  return sameShape && stored.version === STATE_VERSION && String(stored.repo).toLowerCase() === repo.toLowerCase();
}

export const isDropReason = (reason: unknown): boolean => reason === "not_planned" || reason === "duplicate";

export const toSeconds = (time: string): number => Math.floor(Date.parse(time) / 1000);

export const sameJson = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** With issues switched off, lists hold only pull requests, though old events may still name an issue. */
export const isShown = ({ issuesOff }: RepoState, issue: KnownIssue): boolean => issue.pullRequest || !issuesOff;

const grouped = new WeakMap<RepoState["issues"], Map<number | null, KnownIssue[]>>();

/** A milestone's present members. Issues are grouped once, as a sprint's history asks for many milestones. */
export function membersOf({ issues }: RepoState, milestone: number): readonly KnownIssue[] {
  let groups = grouped.get(issues);
  if (!groups) {
    groups = new Map();
    for (const issue of Object.values(issues)) {
      if (issue.goneAt) continue;
      const group = groups.get(issue.milestone);
      if (group) group.push(issue);
      else groups.set(issue.milestone, [issue]);
    }
    grouped.set(issues, groups);
  }
  return groups.get(milestone) ?? [];
}

/** Takes in issues, keeping the same objects when nothing is new, which is how a quiet poll is recognised. */
export function withIssues(state: RepoState, issues: readonly KnownIssue[]): RepoState {
  const changed = issues.filter((issue) => !sameJson(issue, state.issues[issue.number]));
  if (changed.length === 0) return state;
  return {
    ...state,
    issues: { ...state.issues, ...Object.fromEntries(changed.map((issue) => [issue.number, issue])) },
  };
}

/** Takes in events. Pages shift while they are read, so the same event can come twice. */
export function withEvents(state: RepoState, events: readonly KnownEvent[]): RepoState {
  const fresh = new Map(events.map((event) => [event.id, event]));
  if (fresh.size > 0) for (const { id } of state.events) fresh.delete(id);
  return fresh.size === 0 ? state : { ...state, events: state.events.concat([...fresh.values()]) };
}
