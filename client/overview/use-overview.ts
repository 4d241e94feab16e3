import { pollIntervalMs } from "../data/source-settings.js";
import { ago } from "../format/age.js";
import { errorMessage } from "../format/error-message.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { cachedReport } from "../state/reports.js";
import { baseView, viewOverrides } from "../state/views.js";
import type { Row } from "./rows.js";
import { type Queries, useQueries } from "./use-queries.js";

const SAVING_QUOTA = "Not loaded, to save GitHub's hourly quota for charts.";
/** A row gives its age once it is this much older than two polls. */
const STALE_AFTER_MS = 600_000;

/** Says why a repo, or an `owner/*`, has no rows. */
export interface RepoNote {
  readonly name: string;
  readonly text: string;
  /** Whether the repo's own page is worth a link. */
  readonly linked?: boolean;
}

export interface Overview {
  /** Every known milestone, open or closed, without its Report. */
  readonly rows: readonly Row[];
  readonly notes: readonly RepoNote[];
  readonly loading: boolean;
  /** The row with its Report, if that is here yet. Only rows that are passed to this have their Snapshot fetched. */
  withReport(row: Row): Row;
}

/** The overview's data: the milestones of the repos on offer, or of one owner's. */
export function useOverview(owner: string | undefined, showClosed: boolean): Overview {
  const app = useApp();
  const overrides = viewOverrides(useRouter().query);
  const queries = useQueries();

  function withReport(row: Row): Row {
    const { value: snapshot, error } = queries.snapshot(row.repo, row.milestone.number);
    if (!snapshot) return { ...row, note: error ? errorMessage(error) : snapshot === null ? SAVING_QUOTA : "Loading…" };
    const ageMs = app.now - Date.parse(snapshot.fetchedAt);
    const isStale = error || snapshot.stale || ageMs > pollIntervalMs(app.config, app.settings) * 2 + STALE_AFTER_MS;
    const estimate = snapshot.history.loading ? "An estimate: history is not read yet." : undefined;
    try {
      const report = cachedReport(snapshot, { ...baseView(app, row.repo), ...overrides }, app.now);
      return { ...row, report, note: isStale ? `Last updated ${ago(ageMs)}.` : estimate };
    } catch (reportError) {
      return { ...row, note: errorMessage(reportError) };
    }
  }

  return { ...listMilestones(queries, owner ? [`${owner}/*`] : app.repos, showClosed), withReport };
}

function listMilestones(queries: Queries, names: readonly string[], showClosed: boolean): Omit<Overview, "withReport"> {
  const notes: RepoNote[] = [];
  let loading = false;

  const repos = names.flatMap((name) => {
    if (!name.endsWith("/*")) return name;
    const { value, error } = queries.reposOf(name.slice(0, -2));
    if (error) notes.push({ name, text: errorMessage(error) });
    else if (!value) loading = true;
    else if (value.length === 0) notes.push({ name, text: "No repository with issues was found. Check the spelling." });
    return value ?? [];
  });

  const rows = [...new Map(repos.map((repo) => [repo.toLowerCase(), repo])).values()].flatMap((repo) => {
    const { value, error } = queries.milestones(repo);
    if (error) notes.push({ name: repo, text: errorMessage(error), linked: true });
    else if (value === null) notes.push({ name: repo, text: SAVING_QUOTA, linked: true });
    else if (!value) loading = true;
    else if (value.length === 0) notes.push({ name: repo, text: "No milestones yet." });
    else if (!showClosed && value.every(({ state }) => state === "closed")) {
      notes.push({ name: repo, text: "No open milestones.", linked: true });
    }
    return (value ?? []).map((milestone) => ({ repo, milestone }));
  });

  return { rows, notes, loading };
}
