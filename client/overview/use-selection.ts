import { useMemo } from "preact/hooks";
import { ownerOf } from "../../shared/github/owner-name.js";
import type { OverviewNote } from "../../shared/overview/types.js";
import { resolveRepoView } from "../../shared/view/public-config.js";
import { configuredRepos } from "../data/source-settings.js";
import { errorMessage } from "../format/error-message.js";
import { readFlag } from "../routing/params.js";
import { useRouter } from "../routing/router.js";
import { type AppState, useApp } from "../state/app-context.js";
import { baseView, viewOverrides } from "../state/views.js";
import { isAmong, matcher } from "./filters.js";
import { nounsFor } from "./names.js";
import { byText, isClosed, type RepoNote, type Row, sameTitleFinder } from "./rows.js";
import { useBrowserRows } from "./use-browser-rows.js";
import type { Served } from "./use-served-rows.js";

/** The server keeps figures of open plans, with its own settings. For this many repos, a browser may ask for more. */
const MAX_OWN_REPOS = 20;
const NARROW = `Narrow the search to ${MAX_OWN_REPOS} repositories or fewer`;

/** The part of a server's overview that the visitor's address and settings select, before the filter by status. */
export interface Selection {
  /** Those of the chosen owner, and those of them that match the search. */
  readonly rows: readonly Row[];
  readonly found: readonly Row[];
  readonly owners: readonly string[];
  readonly notes: readonly RepoNote[];
  /** The repos and projects that have an error. */
  readonly unreadable: readonly string[];
  /** What concerns the whole page. */
  readonly banners: readonly string[];
  readonly isListing: boolean;
  /** An owner's repos could not be listed, so rows may be missing. */
  readonly hasListFailed: boolean;
  readonly hasClosed: boolean;
  /** Call it for each row that is shown. It loads what only those rows need. */
  forDisplay(row: Row): Row;
  sameTitle(row: Row): string[];
}

export function useSelection(served: Served & { rows: readonly Row[] }, pageOwner: string | undefined): Selection {
  const app = useApp();
  const { query } = useRouter();
  const { errors = [], withoutPlans = [], listing = !served.error } = served.overview ?? {};
  const chosen = pageOwner ? [`${pageOwner}/*`] : app.settings.repos;
  const owner = query.get("owner")?.toLowerCase();
  const matches = matcher(query.get("search") ?? "");
  const isChosen = (repo: string): boolean => !chosen || isAmong(chosen, repo);
  const isOfOwner = (repo: string): boolean => !owner || ownerOf(repo) === owner;
  const isFound = ({ repo, milestone }: Row): boolean => matches(`${repo} ${milestone.title}`);

  const all = useMemo(() => served.rows.filter(({ repo }) => isChosen(repo)), [served.rows, `${chosen}`]);
  const open = all.filter(({ repo }) => isOfOwner(repo));
  const idle = withoutPlans.filter((repo) => isChosen(repo) && isOfOwner(repo) && matches(repo));

  // Closed milestones, and figures by the visitor's own settings, are read repo by repo.
  const showClosed = readFlag(query, "closed");
  const hasOwnView = differsFromServer(app, query);
  const offered = new Set([...all.map(({ repo }) => repo), ...withoutPlans.filter(isChosen)]);
  const narrowed =
    offered.size <= MAX_OWN_REPOS ? offered : new Set([...open.filter(isFound).map(({ repo }) => repo), ...idle]);
  const isFew = narrowed.size <= MAX_OWN_REPOS && !listing;
  const browser = useBrowserRows(showClosed && isFew ? [...narrowed] : [], true);
  const closed = browser.rows.filter((row) => isClosed(row) && isOfOwner(row.repo));
  const isOwn = (row: Row): boolean => isFew && narrowed.has(row.repo) && (hasOwnView || isClosed(row));
  const rows = [...open.map((row) => (isOwn(row) && !row.resting ? browser.withFigures(row) : row)), ...closed];

  const isAboutRepo = ({ name = "" }: OverviewNote): boolean => /\/[^*]+$/.test(name);
  const repoErrors = errors.filter((error) => isAboutRepo(error) && isChosen(String(error.name)));
  const isOfChosenOwner = (name?: string): boolean =>
    !name || !chosen || chosen.some((each) => ownerOf(each) === ownerOf(name));
  const pageErrors = errors.filter((error) => !isAboutRepo(error) && isOfChosenOwner(error.name));
  const known = [...offered, ...errors.flatMap(({ name }) => name ?? [])];
  const isOffered = (name: string): boolean =>
    known.some((each) => isAmong([name], each) || isAmong([each.includes("/") ? each : `${each}/*`], name));

  return {
    rows,
    found: rows.filter(isFound),
    owners: [...new Set([...offered].map(ownerOf))].sort(byText),
    notes: [
      ...browser.notes,
      ...repoErrors.map(({ name = "", message }) => ({ name, text: message, linked: true })),
      ...(listing || !served.overview ? [] : (chosen ?? []))
        .filter((name) => !isOffered(name))
        .map((name) => ({ name, text: "This server does not offer it to you. Check the spelling." })),
      ...(showClosed && isFew ? [] : idle).map((name) => ({
        name,
        text: `No open ${nounsFor([name]).plan}s.`,
        linked: true,
      })),
    ],
    unreadable: repoErrors.map(({ name = "" }) => name),
    banners: [
      ...(served.error ? [errorMessage(served.error)] : []),
      ...pageErrors.map(({ name, message }) => (name ? `${name}: ${message}` : message)),
      ...(hasOwnView && !isFew && !listing
        ? [`These figures follow the server's settings, and not yours. ${NARROW} to use yours.`]
        : []),
      ...(showClosed && !isFew && !listing ? [`${NARROW} to list their closed milestones.`] : []),
    ],
    isListing: listing || browser.loading,
    hasListFailed: pageErrors.some(({ code }) => code !== "no_repos"),
    hasClosed: showClosed && isFew,
    forDisplay: (row) => (isOwn(row) ? browser.withFigures(row) : row),
    sameTitle: useMemo(() => sameTitleFinder([...all, ...closed]), [all, closed.length]),
  };
}

/** Whether the visitor's settings, or the address, count any repo differently from the server. */
function differsFromServer(app: AppState, query: URLSearchParams): boolean {
  const overrides = viewOverrides(query);
  if (Object.keys({ ...app.settings.view, ...overrides }).length === 0) return false;
  return configuredRepos(app.config, {}).some(
    (name) =>
      JSON.stringify({ ...baseView(app, name), ...overrides }) !==
      JSON.stringify(resolveRepoView(app.config, name, {})),
  );
}
