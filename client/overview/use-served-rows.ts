import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { BurnlineError } from "../../shared/errors.js";
import { type Figures, MAX_FIRST, type Overview, type OverviewRow } from "../../shared/overview/types.js";
import { formatDay } from "../../shared/report/wording.js";
import { RETRY_MS, startPolling } from "../data/poller.js";
import { errorFromReply, request } from "../data/request.js";
import { serverRoute } from "../data/server-source.js";
import { pollIntervalMs } from "../data/source-settings.js";
import { ago } from "../format/age.js";
import { useApp } from "../state/app-context.js";
import { pathOf, type Row } from "./rows.js";

/** While the server is loading, the wait starts at the first of these and grows to the second if nothing changes. */
const FIRST_WAIT_MS = 300;
const LOADING_WAIT_MS = 2000;
/** Keeps the address under a server's limit, whatever the repos are called. */
const MAX_FIRST_LENGTH = 3000;

export interface Served {
  /** Undefined until the first reply. */
  readonly overview?: Overview;
  /** Why the latest request failed. */
  readonly error?: unknown;
}

/** Polls the server's overview. `onNoRoute` is called if the server has none. */
export function useServedRows(onNoRoute: () => void): Served & { readonly rows: readonly Row[] } {
  const { config, settings, now } = useApp();
  const pollMs = Math.min(pollIntervalMs(config, settings), RETRY_MS);
  const [served, setServed] = useState<Served>({});

  useLayoutEffect(() => {
    let etag: string | null = null;
    let overview: Overview | undefined;
    let waitMs = FIRST_WAIT_MS;
    const poller = startPolling(async () => {
      try {
        const reply = await request(serverRoute(config, `api/overview.json${firstQuery()}`));
        if (reply.status === 404) onNoRoute();
        if (!reply.ok) throw await errorFromReply(reply);
        const isSame = etag !== null && etag === reply.headers.get("etag");
        if (!isSame) overview = reusingRows(await reply.json(), overview);
        etag = reply.headers.get("etag");
        setServed((last) => (isSame && !last.error ? last : { overview }));
        waitMs = Math.min(waitMs * 1.5, isSame ? RETRY_MS : LOADING_WAIT_MS);
        return overview?.loading ? waitMs : pollMs;
      } catch (error) {
        if (error instanceof BurnlineError && error.accessGone) [overview, etag] = [undefined, null];
        setServed({ overview, error });
        return pollMs;
      }
    });
    return poller.stop;
  }, [pollMs]);

  const minute = Math.floor(now / 60_000);
  const rows = useMemo(
    () => served.overview?.rows.map((row) => toRow(row, now, Boolean(served.error))) ?? [],
    [served, minute],
  );
  return { ...served, rows };
}

/** Names the repos whose rows wait for figures, those in or near the window first. */
function firstQuery(): string {
  const waiting = [...document.querySelectorAll<HTMLElement>("[data-waiting]")].map((row) => {
    const { top, bottom } = row.getBoundingClientRect();
    return { repo: String(row.dataset.waiting), distance: Math.max(-bottom, top - innerHeight, 0) };
  });
  const repos = [...new Set(waiting.sort((a, b) => a.distance - b.distance).map(({ repo }) => repo))];
  const list = `${repos.slice(0, MAX_FIRST)},`;
  return repos.length > 0 ? `?first=${list.slice(0, list.lastIndexOf(",", MAX_FIRST_LENGTH))}` : "";
}

/** Rows that are unchanged stay the same objects, so that they are not drawn again. */
function reusingRows(overview: Overview, before: Overview | undefined): Overview {
  const known = new Map(before?.rows.map((row) => [pathOf(row), row]));
  const rows = overview.rows.map((row) => {
    const old = known.get(pathOf(row));
    return old && JSON.stringify(old) === JSON.stringify(row) ? old : row;
  });
  return { ...overview, rows };
}

function toRow(row: OverviewRow, now: number, isServerDown: boolean): Row {
  const { repo, milestone, earlier, readAt, stale, error, archived, dormant } = row;
  const figures = row.status ? (row as Figures) : earlier;
  const age = earlier
    ? `As of ${formatDay(earlier.today, new Date(now).toISOString())}.`
    : (stale || isServerDown) && readAt && `Last updated ${ago(now - Date.parse(readAt))}.`;
  const estimate = figures?.estimate && "An estimate: not all of its history could be read.";
  return {
    repo,
    milestone,
    figures,
    isEarlier: Boolean(earlier),
    isWaiting: !row.status || stale,
    resting: archived ? "Archived" : dormant && "Dormant",
    note: [age || estimate, error?.message].filter(Boolean).join(" ") || (figures ? undefined : "Loading…"),
  };
}
