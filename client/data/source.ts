import type { Fetch } from "../../shared/github/fetch.js";
import type { MilestoneSummary, SnapshotData } from "../../shared/snapshot/types.js";
import type { App } from "../app/types.js";

export interface Target {
  readonly repo: string;
  readonly milestone: number | "current";
}

export type Targets = readonly [Target, ...Target[]];

/** What is known of a watched milestone. During an outage it holds both the last Snapshot and the error. */
export interface Reading {
  readonly snapshot?: SnapshotData;
  readonly milestones?: readonly MilestoneSummary[];
  readonly error?: unknown;
}

/** Where data comes from: a Burnline server, or GitHub read by the browser. */
export interface Source {
  /** How to call GitHub, or the proxy before it, for what no Snapshot holds. */
  readonly github: { readonly apiUrl: string; readonly fetch: Fetch };
  /** The repos on offer with `owner/*` expanded, where that costs the visitor no quota. */
  repos?(): Promise<string[]>;
  /** An owner's repos. This and the next two serve the overview. */
  reposOf(owner: string): Promise<string[]>;
  /** Null, here and below, when the quota is better spent on a chart that someone asked for. */
  milestones(repo: string): Promise<readonly MilestoneSummary[] | null>;
  preview(repo: string, milestone: number): Promise<SnapshotData | null>;
  /**
   * Follows a milestone until the returned function is called. Each call of `onChange` gives the fields that changed.
   * Only one watch of a page should ask for a `stream`: browsers allow six connections to a host.
   */
  watch(target: Target, onChange: (changes: Reading) => void, stream: boolean): () => void;
  /** A line about the quota, when there is something to say. */
  notice?(): string | undefined;
}

/** The visitor's list of repos, or else the config's. */
export const configuredRepos = ({ settings, config }: Pick<App, "settings" | "config">): string[] =>
  (settings.repos ?? config.repos ?? []).map((repo) => (typeof repo === "string" ? repo : repo.name));
