import type { Day } from "../calendar/day.js";

export const SNAPSHOT_VERSION = 1;

/** A milestone as `milestones.json` lists it. A project's iteration is described in the same terms. */
export interface MilestoneSummary {
  /** For an iteration, its place in order, from 1. */
  readonly number: number;
  /** Only in a project: the iteration's id, or `all`. Addresses use it in place of `number`. */
  readonly id?: string;
  readonly title: string;
  readonly state: "open" | "closed";
  readonly url: string;
  readonly createdAt: string;
  readonly closedAt: string | null;
  /** The start that its description or title gives. */
  readonly start: Day | null;
  /** Set when `start` comes from the title. */
  readonly startInTitle?: true;
  /** A written start that can be read as two dates, where the due date does not settle which. */
  readonly ambiguousStart?: string;
  /** What its description gives as the start, where that is no date. */
  readonly unreadableStart?: string;
  readonly due: Day | null;
  /** The titles and due dates that it was seen to have before these, oldest first. `until` is when the change was noticed. */
  readonly former?: readonly {
    readonly until: string;
    readonly title: string;
    readonly due: Day | null;
    /** Only for an iteration. */
    readonly start?: Day;
  }[];
  /** GitHub's own counters, which include pull requests. */
  readonly openItems: number;
  readonly closedItems: number;
}

export interface Warning {
  readonly code: string;
  readonly message: string;
  /** View keys that would mend it, as a config file spells them. The last sentence of `message` names them. */
  readonly fix?: Readonly<Record<string, string | boolean | readonly string[]>>;
}

/** What happened to an issue. The last four name a label or a person by its index in the Snapshot's list. */
export const Step = {
  Join: 0,
  Leave: 1,
  Complete: 2,
  Drop: 3,
  Reopen: 4,
  Label: 5,
  Unlabel: 6,
  Assign: 7,
  Unassign: 8,
} as const;
export type Step = (typeof Step)[keyof typeof Step];

/** The time of a step that only the issue's present state gives away. It counts from the Snapshot's `fetchedAt`. */
export const UNDATED = 2 ** 40;

export interface SnapshotIssue {
  /** A draft or a hidden item has none, and gets a negative one that is its own throughout the Snapshot. */
  readonly number: number;
  readonly title: string;
  /** Only in a combined Snapshot or a project's, where it differs from the Snapshot's. */
  readonly repo?: string;
  /** A project's draft. It has no repo. */
  readonly draft?: true;
  /** A project's item that the token or the viewer may not see. It has no title, repo, labels or people. */
  readonly hidden?: true;
  /** What the Snapshot's `sizeField` held from each epoch second on, oldest first: a number, an option's name, or nothing. */
  readonly sizes?: readonly (readonly [at: number, size: number | string | null])[];
  /** Likewise its status, as an index into the Snapshot's `statuses`. Becoming done by status is also a Complete step. */
  readonly statuses?: readonly (readonly [at: number, status: number | null])[];
  readonly pullRequest?: true;
  /** The number of its parent issue in the same repo. */
  readonly parent?: number;
  /** How many open issues block it today. Its past is not known. */
  readonly blockedBy?: number;
  /** When it was found to be deleted or transferred, in epoch seconds. It has a Leave step then. */
  readonly goneAt?: number;
  /** It has no event for joining the milestone, its events contradict it, or nothing dates its close. */
  readonly guessed?: "join" | "state" | "close";
  /** When it joined other milestones after being in this one, in epoch seconds, with their titles. */
  readonly moves?: readonly (readonly [at: number, title: string])[];
  /** Indexes of labels whose past on this issue is a guess, as they were renamed or removed without an event. */
  readonly guessedLabels?: readonly number[];
  /**
   * Flat triples of epoch seconds, Step and index, oldest first. An issue begins open, outside the milestone and
   * bare, and replaying all its steps gives the issue as it is today. Steps of one second take effect together.
   */
  readonly steps: readonly number[];
}

/** The milestone before or after another in its series. */
export type Neighbour = Pick<MilestoneSummary, "number" | "id" | "title" | "createdAt" | "closedAt" | "due" | "former">;

/** What gets charted: a milestone with its issues, and its place in a series. */
export interface Plan {
  readonly milestone: MilestoneSummary;
  readonly previous?: Neighbour;
  readonly next?: Neighbour;
  readonly issues: readonly SnapshotIssue[];
}

/**
 * One milestone's issues and events, trimmed to what charts need. Plain JSON, free of view settings.
 * Older and newer releases read each other's Snapshots, so a new field must be optional and safe to ignore.
 */
export interface SnapshotData extends Plan {
  readonly version: typeof SNAPSHOT_VERSION;
  /** `owner/name`, or `projects/owner/N`. */
  readonly repo: string;
  /** The name of the field that gives the issues' `sizes`. If it is set, labels give no size. */
  readonly sizeField?: string;
  /** A project's statuses, in the board's order. Those that it no longer has come last. */
  readonly statuses?: readonly { readonly name: string; readonly done: boolean }[];
  readonly private: boolean;
  /** GitHub's web address, without a trailing slash. */
  readonly webUrl: string;
  /** When GitHub last confirmed this data. */
  readonly fetchedAt: string;
  readonly stale: boolean;
  /** Issues are switched off in the repo, so only its pull requests can be charted. */
  readonly issuesOff?: true;
  /** The sprints before it in its series, oldest first. Their issues have no titles, and share `labels` and `people`. */
  readonly earlier?: readonly Plan[];
  /** Only in a combined Snapshot: those that it was made of. */
  readonly parts?: readonly SnapshotData[];
  /** Only in a combined Snapshot: when each of its milestones was created. */
  readonly partsCreatedAt?: readonly string[];
  /** When the repo's other closed milestones ran. */
  readonly finishedMilestones: readonly { readonly createdAt: string; readonly closedAt: string }[];
  readonly labels: readonly { readonly name: string; readonly color: string | null }[];
  readonly people: readonly { readonly login: string; readonly avatarUrl: string | null }[];
  readonly history: {
    readonly loading: boolean;
    /** Set while only the earlier sprints are still being read. */
    readonly loadingEarlier?: true;
    /** How much of the history has been read, from 0 to 1. */
    readonly progress: number;
    /** Only in a project: when it was first read. Removals, carry-over and re-estimates before then are not known. */
    readonly recordedFrom?: string;
    /** What could not be read. */
    readonly gaps: readonly Warning[];
  };
}
