import { figuresOf } from "../../shared/overview/figures.js";
import type { Figures } from "../../shared/overview/types.js";
import type { Report } from "../../shared/report/types.js";
import { pollIntervalMs } from "../data/source-settings.js";
import { ago } from "../format/age.js";
import { errorMessage } from "../format/error-message.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { cachedReport } from "../state/reports.js";
import { baseView, viewOverrides } from "../state/views.js";
import { planOf, type RepoNote, type Row } from "./rows.js";
import { type Queries, useQueries } from "./use-queries.js";

const SAVING_QUOTA = "Not loaded, to save GitHub's hourly quota for charts.";
/** A row gives its age once it is this much older than two polls, and than the 15 minutes that `fetchedAt` may lag. */
const STALE_AFTER_MS = 900_000;

export interface BrowserRows {
  /** Every known milestone, open or closed, without its figures. */
  readonly rows: readonly Row[];
  readonly notes: readonly RepoNote[];
  readonly loading: boolean;
  /** The row with its figures, if they are here yet. Only rows that are passed to this have their Snapshot fetched. */
  withFigures(row: Row): Row;
}

const figuresByReport = new WeakMap<Report, Figures>();

/** Rows that this browser counts itself, with the visitor's settings. `names` are repos, projects and `owner/*`. */
export function useBrowserRows(names: readonly string[], showClosed: boolean): BrowserRows {
  const app = useApp();
  const overrides = viewOverrides(useRouter().query);
  const queries = useQueries();

  function withFigures(given: Row): Row {
    const row = { repo: given.repo, milestone: given.milestone, resting: given.resting };
    const { value: snapshot, error } = queries.snapshot(row.repo, planOf(row));
    if (!snapshot) return { ...row, note: error ? errorMessage(error) : snapshot === null ? SAVING_QUOTA : "Loading…" };
    const ageMs = app.now - Date.parse(snapshot.fetchedAt);
    const isStale = error || snapshot.stale || ageMs > pollIntervalMs(app.config, app.settings) * 2 + STALE_AFTER_MS;
    const estimate = snapshot.history.loading ? "An estimate: history is not read yet." : undefined;
    try {
      const report = cachedReport(snapshot, { ...baseView(app, row.repo), ...overrides }, app.now);
      const figures = figuresByReport.get(report) ?? figuresOf(report);
      figuresByReport.set(report, figures);
      return { ...row, figures, note: isStale ? `Last updated ${ago(ageMs)}.` : estimate };
    } catch (reportError) {
      return { ...row, note: errorMessage(reportError) };
    }
  }

  return { ...listMilestones(queries, names, showClosed), withFigures };
}

function listMilestones(
  queries: Queries,
  names: readonly string[],
  showClosed: boolean,
): Omit<BrowserRows, "withFigures"> {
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
