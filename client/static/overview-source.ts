import { BurnlineError } from "../../shared/errors.js";
import { explainFailure, malformedReply, unreachable } from "../../shared/github/failure.js";
import type { Fetch } from "../../shared/github/fetch.js";
import { parseLinks } from "../../shared/github/paging.js";
import { SMALL_QUOTA } from "../../shared/github/quota.js";
import { isRepoName } from "../../shared/github/repo-name.js";
import type { RepoTracker } from "../../shared/load/tracker.js";
import type { Source } from "../data/source.js";
import type { Quota } from "./quota.js";

/** On a small quota, the overview reads no history and asks again only this rarely. */
const SMALL_QUOTA_MAX_AGE_MS = 3_600_000;
const MAX_LIST_PAGES = 10;

export type OverviewSource = Required<Pick<Source, "reposOf" | "milestones" | "snapshot">>;

/** One repo as the browser knows it. */
export interface TrackedRepo {
  readonly tracker: RepoTracker;
  /** Fetches what is new from GitHub, unless that was done within `maxAgeMs`. */
  refreshIfOlderThan(maxAgeMs: number): Promise<void>;
  /** Writes what is known to the cache in LocalStorage. */
  save(): void;
}

interface Options {
  readonly hasToken: boolean;
  readonly pollMs: number;
  readonly apiUrl: string;
  readonly fetch: Fetch;
  readonly quota: Quota;
  track(repo: string): TrackedRepo;
}

interface ListedRepo {
  readonly full_name: string;
  readonly archived?: boolean;
  readonly has_issues?: boolean;
}

/** What the overview reads in a static site. It leaves the second half of the quota for charts. */
export function overviewSource({ hasToken, pollMs, apiUrl, fetch, quota, track }: Options): OverviewSource {
  const reposByOwner = new Map<string, string[]>();
  const isQuotaSmall = (): boolean =>
    Number.isFinite(quota.limit) ? quota.limit <= SMALL_QUOTA : !hasToken && !quota.spent;
  const canSpend = (calls: number): boolean => quota.left() - calls >= quota.limit / 2;

  async function list(path: string, owner: string): Promise<string[]> {
    const names: string[] = [];
    let url: string | undefined = `${apiUrl}/${path}?per_page=100&sort=pushed`;
    for (let page = 0; url && page < MAX_LIST_PAGES && (page === 0 || canSpend(1)); page++) {
      const reply: Awaited<ReturnType<Fetch>> = await fetch(url, { headers: {} }).catch((error) => {
        throw error instanceof BurnlineError ? error : unreachable();
      });
      const body = await reply.text();
      const { status, headers } = reply;
      if (status !== 200) throw explainFailure({ subject: owner, status, headers, body, now: Date.now() });
      try {
        const repos = (JSON.parse(body) as ListedRepo[]).filter((repo) => !repo.archived && repo.has_issues !== false);
        names.push(...repos.map((repo) => repo.full_name).filter(isRepoName));
      } catch {
        throw malformedReply(owner);
      }
      url = parseLinks(headers.get("link")).get("next");
    }
    return names.filter((name) => name.toLowerCase().startsWith(`${owner.toLowerCase()}/`));
  }

  async function listOwner(owner: string): Promise<string[]> {
    const publicOnes = (): Promise<string[]> => list(`users/${owner}/repos`, owner);
    if (!hasToken && !apiUrl.endsWith("/github")) return publicOnes();
    // Private repos are listed under the organisation, or for a user under the token's own account.
    return list(`orgs/${owner}/repos`, owner).catch(async (error: BurnlineError) => {
      if (error.status !== 404) throw error;
      const own = hasToken ? await list("user/repos", owner).catch(() => []) : [];
      return [...new Set([...own, ...(await publicOnes())])];
    });
  }

  return {
    async reposOf(owner) {
      const repos = reposByOwner.get(owner) ?? (await listOwner(owner));
      reposByOwner.set(owner, repos);
      return repos;
    },
    async milestones(repo) {
      const { tracker, refreshIfOlderThan, save } = track(repo);
      if (canSpend(2)) {
        await refreshIfOlderThan(isQuotaSmall() ? SMALL_QUOTA_MAX_AGE_MS : pollMs);
        save();
      }
      return tracker.state ? tracker.milestones() : null;
    },
    async snapshot(repo, plan) {
      const number = Number(plan);
      const { tracker, save } = track(repo);
      if (!tracker.isTracked(number)) {
        const { openItems = 0, closedItems = 0 } = tracker.milestones().find((one) => one.number === number) ?? {};
        if (!canSpend(Math.ceil((openItems + closedItems) / 100))) return null;
        await tracker.readIssues(number);
        save();
      }
      if (!isQuotaSmall() && canSpend(1) && tracker.needsHistory(number)) {
        await tracker.readHistory(number);
        save();
      }
      return tracker.snapshot(number);
    },
  };
}
