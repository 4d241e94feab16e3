import type { SilentChanges } from "../../shared/load/expire.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import type { Priority } from "../github/priority.js";
import type { Scope } from "../github/scope.js";
import type { StateFormat } from "./format.js";

/**
 * A kind of thing on GitHub that can be charted, such as milestones. A source knows which calls to make and how
 * their replies become a Snapshot. When to make them, and what to do if they fail, is left to server/sync.
 */
export interface Source {
  readonly format: StateFormat;
  /** Throws a 400 unless the text can name a plan, by its id or as `current`. It makes no call. */
  checkSelector(selector: string): void;
  /** Returns a tracker that has read nothing yet. */
  createTracker(scope: Scope, options: TrackerOptions): Tracker;
}

export interface TrackerOptions {
  /** Once it is aborted, calls to GitHub must fail with its reason. */
  readonly signal: AbortSignal;
  /** True while someone is waiting for a first chart, whose calls may use the quota's reserve. */
  isUrgent(): boolean;
  /** To be passed on to the client uncalled, as it can change while a call is queued. */
  readonly priority: () => Priority;
  /** To be called when a Snapshot may have changed in more than its `fetchedAt`. */
  onChange(): void;
}

/** What every source says of a plan in its list. A source may add fields. */
export interface PlanSummary {
  readonly number: number;
  readonly title: string;
  readonly state: "open" | "closed";
}

/** Reads one repo from GitHub. A plan is what gets charted, such as a milestone; `plan` is its id. */
export interface Tracker {
  /** All that has been read, as immutable JSON. This is what is stored. */
  readonly state: unknown;
  /** Continues from a stored state. False if that cannot be used, as when it has another format. */
  restore(state: unknown): boolean;
  /** Reads the list of plans, and what changed since the last poll. */
  poll(): Promise<void>;
  /** Follows each poll. It looks for rare changes that a poll does not notice, if that is due. */
  recheck?(): Promise<void>;
  /** Takes in changes that a poll would not notice by itself. It makes no call. */
  expire(changes: SilentChanges): Promise<void>;
  listPlans(): readonly PlanSummary[];
  /** The id of the plan that a selector names. Throws a 404 if there is none. `current` can change as plans are read. */
  findPlan(selector: string): string;
  hasIssues(plan: string): boolean;
  /** Reads the plan's issues as they are today, which is enough for a first Snapshot. */
  readIssues(plan: string): Promise<void>;
  needsEvents(plan: string): boolean;
  /** Reads the plan's past events, which can take minutes. If it fails, what was read so far is kept. */
  readEvents(plan: string): Promise<void>;
  /** True if the last attempt to read past events failed. */
  readonly isStalled: boolean;
  /** The plan as far as it is known. Its issues must have been read. */
  snapshot(plan: string): SnapshotData;
}
