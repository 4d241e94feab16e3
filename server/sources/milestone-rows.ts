// Maps a RepoState to the database's rows and back. Rows outlive releases, so when a field of the state is renamed or
// changes its meaning, translate the old one here. A new field needs only a default.
import { emptyState, type KnownEvent, type KnownIssue, type RepoState } from "../../shared/history/state.js";
import type { MilestoneSummary } from "../../shared/snapshot/types.js";
import type { StateFormat, StateRows } from "./format.js";
import { isAhead, merge } from "./milestone-merge.js";

/** Rows hold these fields at least. The others take the defaults below. */
type PlanRow = Pick<MilestoneSummary, "number" | "createdAt">;
type IssueRow = Pick<KnownIssue, "number" | "createdAt" | "updatedAt">;
type EventRow = Pick<KnownEvent, "id" | "at" | "issue" | "kind">;
type Position = Partial<Omit<RepoState, "version" | "milestones" | "issues" | "events">>;

const PLAN_DEFAULTS = {
  title: "",
  state: "open",
  url: "",
  closedAt: null,
  start: null,
  due: null,
  openItems: 0,
  closedItems: 0,
} as const;

const ISSUE_DEFAULTS = {
  title: "",
  milestone: null,
  closedAt: null,
  dropped: false,
  pullRequest: false,
  parent: null,
  labels: [],
  assignees: [],
} as const;

const EVENT_DEFAULTS = { name: "" } as const;

export const milestoneFormat: StateFormat<RepoState> = {
  kind: "repo",
  githubIdOf: (state) => (state?.repoId ? String(state.repoId) : null),
  idOf: (kind, item) => String(kind === "events" ? (item as EventRow).id : (item as PlanRow | IssueRow).number),
  toRows: ({ version, milestones, issues, events, ...position }) => ({
    position,
    items: { plans: milestones, issues: Object.values(issues), events },
  }),
  fromRows: (subject, rows) => (rows ? toState(subject, rows) : emptyState(subject)),
  isAhead,
  merge,
};

function toState(repo: string, { position, items }: StateRows): RepoState {
  const plans: MilestoneSummary[] = (items.plans as PlanRow[]).map((row) => withDefaults(row, PLAN_DEFAULTS));
  const issues: KnownIssue[] = (items.issues as IssueRow[]).map((row) => withDefaults(row, ISSUE_DEFAULTS));
  return {
    ...emptyState(repo),
    ...underName(repo, position),
    milestones: plans.sort((a, b) => a.number - b.number),
    issues: Object.fromEntries(issues.map((issue) => [issue.number, issue])),
    events: (items.events as EventRow[]).map((row): KnownEvent => withDefaults(row, EVENT_DEFAULTS)),
  };
}

/** Keeps the row's order of fields, as the loader compares objects by their JSON. */
function withDefaults<Row extends object, Defaults extends object>(row: Row, defaults: Defaults): Row & Defaults {
  for (const field in defaults) if (!(field in row)) return { ...defaults, ...row };
  return row as Row & Defaults;
}

/** After a rename, the old name may belong to another repo, so no stored address may keep it. */
function underName(repo: string, position: Position): Position {
  const { repo: before = repo } = position;
  if (before.toLowerCase() === repo.toLowerCase()) return position;
  const oldPath = new RegExp(`/repos/${before.replaceAll(".", "\\.")}/`, "gi");
  const { repoPage, milestonePages } = emptyState(repo);
  return {
    ...JSON.parse(JSON.stringify(position).replace(oldPath, `/repos/${repo}/`)),
    repo,
    repoPage,
    milestonePages,
  };
}
