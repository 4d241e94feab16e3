import type { Fetch } from "../../shared/github/fetch.js";
import type { MilestoneSummary, SnapshotData } from "../../shared/snapshot/types.js";
import type { PublicConfig } from "../../shared/view/public-config.js";
import type { Settings } from "../settings/stored.js";

/** A milestone that an address names, or an iteration of `projects/owner/N`. */
export interface Target {
  readonly repo: string;
  /** A milestone's number, an iteration's id, `all` or `current`. */
  readonly milestone: number | string;
}

export type Targets = readonly [Target, ...Target[]];

/** What is known of a watched milestone. During an outage it holds both the last Snapshot and the error. */
export interface MilestoneData {
  readonly snapshot?: SnapshotData;
  readonly milestones?: readonly MilestoneSummary[];
  readonly error?: unknown;
}

/** Where data comes from: a Burnline server, or GitHub read by the browser. */
export interface Source {
  /** How to call GitHub, or a Burnline proxy, for what no Snapshot holds. */
  readonly github: { readonly apiUrl: string; readonly fetch: Fetch };
  /** The repos on offer with `owner/*` expanded, where that costs the visitor no quota. */
  repos?(): Promise<string[]>;
  /** For the overview: an owner's repos, where no server lists them. */
  reposOf?(owner: string): Promise<string[]>;
  /** For the overview. Null if the request was skipped, to save quota for a chart that someone opens. */
  milestones(repo: string): Promise<readonly MilestoneSummary[] | null>;
  /** For the overview. Null likewise. */
  snapshot(repo: string, milestone: number | string): Promise<SnapshotData | null>;
  /**
   * Watches a milestone until the returned function is called. Each call of `onChange` gives the fields that changed.
   * Only one watch of a page should ask for a `stream`: browsers allow six connections to a host.
   */
  watch(target: Target, onChange: (changes: MilestoneData) => void, stream: boolean): () => void;
  /** A line about the quota, when there is something to say. */
  quotaNotice?(): string | undefined;
}

export interface SourceOptions {
  readonly config: PublicConfig;
  /** The visitor's latest settings. */
  settings(): Settings;
  /** The clock, which stands still while a recording is replayed. */
  now(): number;
  /** Called when `quotaNotice` may have changed. */
  onQuotaChange(): void;
}
