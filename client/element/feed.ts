import { pullRequestWarning } from "../../shared/count/pull-request-warning.js";
import { BurnlineError } from "../../shared/errors.js";
import { parseProjectAddress } from "../../shared/github/project-address.js";
import { spellProjectName } from "../../shared/github/project-name.js";
import { parseRepoAddress } from "../../shared/github/repo-address.js";
import { assembleReport } from "../../shared/report/assemble.js";
import type { Report } from "../../shared/report/types.js";
import { checkSnapshot } from "../../shared/snapshot/check.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import type { PublicConfig } from "../../shared/view/public-config.js";
import { resolveRepoView } from "../../shared/view/public-config.js";
import { SettingError } from "../../shared/view/readers.js";
import type { ChartOptions } from "../charts/types.js";
import { DEFAULT_POLL_SECONDS, LOADING_POLL_MS, RETRY_MS, startPolling } from "../data/poller.js";

const TIMEOUT_MS = 30_000;

/** This script's own URL. Undefined when it runs as a module. */
const scriptUrl = (globalThis.document?.currentScript as HTMLScriptElement | null | undefined)?.src;

/** Where an element's data is, as its attributes say. */
export interface Address {
  readonly src: string | null;
  readonly repo: string | null;
  readonly milestone: string | null;
  readonly project: string | null;
  readonly iteration: string | null;
  readonly credentials: RequestCredentials | undefined;
}

/** The result of one poll. */
export interface FeedData {
  report(view: object): Report;
  /** The address of another milestone's page on the server's dashboard. */
  pageOf?(milestone: number | string): string;
  commits?(report: Report): Promise<ChartOptions["commits"]>;
}

export interface Feed {
  /** The last good result. It is kept through an outage or a rate limit, and dropped on any other 4xx reply. */
  data?: FeedData;
  error?: unknown;
  stop(): void;
}

/** Polls an address while the page is visible, starting at once. `onChange` is never called after `stop`. */
export function startFeed(address: Address, onChange: () => void): Feed {
  const controller = new AbortController();
  const { signal } = controller;
  const feed: Feed = { stop: () => controller.abort() };
  const isFile = /\.json(\?|$)/.test(address.src ?? "");
  const credentials = address.credentials ?? (isFile ? "same-origin" : "include");
  let config: PublicConfig | undefined;

  async function get(url: string): Promise<Response> {
    const limit = AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]);
    const reply = await fetch(url, { credentials, signal: limit, cache: "no-cache" }).catch(() => {
      const fix = `Check src, and that the server's allowedOrigins lists ${location.origin}.`;
      throw new BurnlineError("unreachable", `${new URL(url).origin} could not be reached. ${fix}`, { status: 502 });
    });
    if (reply.ok) return reply;
    const { error } = (await reply.json().catch(() => null)) ?? {};
    const message = error?.message ?? `${url} answered with status ${reply.status}. Check src.`;
    throw new BurnlineError("refused", message, { status: reply.status });
  }

  async function getJson<Value>(url: string): Promise<Value> {
    return (await get(url)).json().catch(() => {
      throw new Error(`${url} did not answer with JSON. Check src.`);
    });
  }

  /** Gives the data, and whether its history is still loading. */
  async function read(): Promise<[FeedData, boolean]> {
    if (isFile) {
      const report = await getJson<Report>(new URL(address.src as string, document.baseURI).href);
      return [{ report: () => report }, report?.history?.loading];
    }
    const { repo, milestone } = address.project ? projectTarget(address) : target(address);
    const base =
      address.src || (scriptUrl ? new URL(".", scriptUrl).href : (await import("./server-url.js")).serverUrl);
    const server = new URL(base, document.baseURI).href.replace(/\/*([?#].*)?$/, "");
    const [settings, snapshot] = await Promise.all([
      config ?? getJson<PublicConfig>(`${server}/config.json`),
      getJson<SnapshotData>(`${server}/api/${repo}/${milestone}/snapshot.json`).then(checkSnapshot),
    ]);
    config = settings;
    const now = settings.now ?? Date.now();
    const commits: FeedData["commits"] = async (report) => {
      const { loadCommits } = await import("../data/commits.js");
      return loadCommits({ repo, apiUrl: `${server}/github`, fetch: get, report });
    };
    const data: FeedData = {
      report: (view) => assembleReport(pullRequestWarning, snapshot, resolveRepoView(settings, repo, view), now),
      pageOf: (number) => `${server}/#/${repo}/${number}`,
      commits: address.project ? undefined : commits,
    };
    return [data, snapshot.history.loading];
  }

  async function poll(): Promise<number> {
    let waitMs = Number.POSITIVE_INFINITY;
    try {
      const [data, loading] = await read();
      Object.assign(feed, { data, error: undefined });
      if (loading) waitMs = LOADING_POLL_MS;
    } catch (error) {
      feed.error = error;
      const status = (error as BurnlineError).status;
      if (status < 500 && status !== 429) feed.data = undefined;
      else waitMs = RETRY_MS;
    }
    if (!signal.aborted) onChange();
    return Math.min(waitMs, (config?.pollSeconds ?? DEFAULT_POLL_SECONDS) * 1000);
  }

  signal.onabort = startPolling(poll).stop;
  return feed;
}

function target(address: Address): { repo: string; milestone: string } {
  const parsed = parseRepoAddress(address.repo ?? "");
  if (!parsed?.name) throw new SettingError("repo", address.repo ?? "", "Set it to owner/name.");
  const milestone = address.milestone?.trim().toLowerCase() || `${parsed.milestone ?? "current"}`;
  if (!/^(\d+|current)$/.test(milestone)) throw new SettingError("milestone", milestone, "Use its number, or current.");
  return { repo: `${parsed.owner}/${parsed.name}`, milestone };
}

function projectTarget({ project, iteration, repo }: Address): { repo: string; milestone: string } {
  const parsed = parseProjectAddress(project ?? "", { isProject: true });
  if (!parsed || repo) throw new SettingError("project", project, "Set it to owner/5, and leave out repo.");
  const milestone = iteration?.trim() || "current";
  if (!/^[\w-]+$/.test(milestone)) throw new SettingError("iteration", milestone, "Use its id, current or all.");
  return { repo: spellProjectName(parsed), milestone };
}
