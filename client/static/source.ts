import { BurnlineError } from "../../shared/errors.js";
import { parseProjectName } from "../../shared/github/project-name.js";
import type { MilestoneSelector } from "../../shared/load/milestones.js";
import { RepoTracker } from "../../shared/load/tracker.js";
import { startPolling } from "../data/poller.js";
import type { MilestoneData, Source, SourceOptions, Target } from "../data/source.js";
import { pollIntervalMs } from "../data/source-settings.js";
import { readSettings } from "../settings/stored.js";
import { readCachedRepo, writeCachedRepo } from "../storage/repo-cache.js";
import { githubClient } from "./github-fetch.js";
import type { OverviewSource, TrackedRepo } from "./overview-source.js";
import type { ProjectSource } from "./project-source.js";
import { Quota } from "./quota.js";
import type { SiteConfig } from "./site-config.js";

const ANONYMOUS_POLL_COST = 2;
const SAVE_INTERVAL_MS = 2000;

/** True if access is lost, or if the error is an unexpected one, which means that the cached state is corrupt. */
const invalidatesCache = (error: unknown): boolean => !(error instanceof BurnlineError) || error.accessGone;

/** Reads GitHub, or a Burnline proxy, from the browser. */
export function staticSource(sourceOptions: SourceOptions): Source {
  const { config, settings, now, onQuotaChange } = sourceOptions;
  const pollMs = pollIntervalMs(config, settings());
  const apiUrl = config.apiUrl as string;
  const entered = settings().token;
  const token = entered?.apiUrl === apiUrl ? entered.value : undefined;
  const quota = new Quota(!!token, onQuotaChange);
  const client = githubClient(apiUrl, token, quota);
  const { fetch, graphql, staleSince } = client;
  const tracked = new Map<string, TrackedRepo>();
  const watchers = new Set<() => void>();

  function evict(repo: string): void {
    writeCachedRepo(apiUrl, repo, null);
    tracked.delete(repo.toLowerCase());
  }

  function track(repo: string): TrackedRepo {
    const known = tracked.get(repo.toLowerCase());
    if (known) return known;
    let savedAt = 0;
    function onChange(): void {
      for (const publish of watchers) publish();
      // A visitor who leaves while history loads should not pay for it again.
      if (Date.now() - savedAt > SAVE_INTERVAL_MS) entry.save();
    }
    const options = { repo, apiUrl, fetch, graphql, now, onChange };
    const tracker = (config as SiteConfig).createTracker?.(options) ?? new RepoTracker(options);
    tracker.adopt(readCachedRepo(apiUrl, repo));
    let refreshedAt = tracker.state?.checkedAt ?? 0;
    const entry: TrackedRepo = {
      tracker,
      save() {
        const { state } = tracker;
        savedAt = Date.now();
        // The stored settings are checked too, as Remember may have been unticked in another tab.
        writeCachedRepo(
          apiUrl,
          repo,
          state?.private && !(settings().remember && readSettings().remember) ? null : state,
        );
      },
      async refreshIfOlderThan(maxAgeMs) {
        if (Math.abs(Date.now() - refreshedAt) < maxAgeMs) return;
        try {
          await tracker.refresh();
          refreshedAt = Date.now();
        } catch (error) {
          if (invalidatesCache(error)) evict(repo);
          throw error;
        }
      },
    };
    tracked.set(repo.toLowerCase(), entry);
    return entry;
  }

  let loadedOverview: OverviewSource | undefined;
  async function overview(): Promise<OverviewSource> {
    const { overviewSource } = await import("./overview-source.js");
    loadedOverview ??= overviewSource({ apiUrl, hasToken: !!token, pollMs, fetch, quota, track });
    return loadedOverview;
  }

  let loadedProjects: ProjectSource | undefined;
  async function projects(): Promise<ProjectSource> {
    const { projectSource } = await import("./project-source.js");
    loadedProjects ??= projectSource(sourceOptions, client);
    return loadedProjects;
  }
  const readerOf = (repo: string) => (parseProjectName(repo) ? projects() : overview());

  return {
    github: { apiUrl, fetch },
    quotaNotice: () => quota.notice(),
    reposOf: async (owner) => (await overview()).reposOf(owner),
    milestones: async (repo) => (await readerOf(repo)).milestones(repo),
    snapshot: async (repo, milestone) => (await readerOf(repo)).snapshot(repo, milestone),
    watch(target, onChange) {
      const { repo, milestone } = target as Target & { milestone: MilestoneSelector };
      if (parseProjectName(repo)) {
        const onError = (error: unknown): number => {
          onChange({ error });
          return pollMs;
        };
        return startPolling(() => projects().then((source) => source.poll(target, onChange), onError)).stop;
      }
      let shown: RepoTracker | undefined;
      let watching = true;
      let notBefore = 0;
      let retriesAfterCorruption = 1;
      let cost = token ? 1 : ANONYMOUS_POLL_COST;
      const chosenIn = (tracker: RepoTracker): number => tracker.choose(milestone).number;

      function dataOf(tracker: RepoTracker): MilestoneData {
        const snapshot = tracker.snapshot(chosenIn(tracker));
        const fetchedAt = staleSince();
        const milestones = tracker.milestones();
        return { milestones, snapshot: fetchedAt ? { ...snapshot, stale: true, fetchedAt } : snapshot };
      }

      function publish(): void {
        if (!shown) return;
        onChange({ milestones: shown.milestones().filter(Boolean) });
        try {
          onChange(dataOf(shown));
        } catch {
          // Nothing is known yet, or the poll is about to say what is wrong.
        }
      }

      async function step(): Promise<number> {
        // Coming back to the tab must not spend calls faster than polling does.
        if (Date.now() < notBefore) return notBefore - Date.now();
        let retryAt = 0;
        try {
          const entry = track(repo);
          const { tracker } = entry;
          shown = tracker;
          publish();
          const spent = quota.spent;
          const polled = tracker.state;
          await entry.refreshIfOlderThan(pollMs * 0.9);
          if (polled) cost = Math.max(quota.spent - spent, token ? 1 : ANONYMOUS_POLL_COST);
          // The issue list comes first: it gives a chart at once, whatever becomes of the history.
          await tracker.readChosen(milestone);
          onChange({ ...dataOf(tracker), error: undefined });
          entry.save();
          if (watching && tracker.needsHistory(chosenIn(tracker))) {
            await tracker.readHistory(chosenIn(tracker));
            entry.save();
          }
          publish();
        } catch (error) {
          if (invalidatesCache(error)) {
            shown = undefined;
            evict(repo);
          }
          if (!(error instanceof BurnlineError) && retriesAfterCorruption-- > 0) return 0;
          onChange({ error });
          retryAt = (error as BurnlineError).retryAt ?? 0;
          // Trying a rejected token again and again gets the visitor's address locked out.
          if ((error as BurnlineError).code === "bad_credentials") retryAt = Number.POSITIVE_INFINITY;
        }
        notBefore = Math.max(retryAt, Date.now() + Math.max(pollMs, quota.minPollIntervalMs(cost * watchers.size)));
        return notBefore - Date.now();
      }

      watchers.add(publish);
      const poller = startPolling(step);
      return () => {
        watching = false;
        watchers.delete(publish);
        poller.stop();
      };
    },
  };
}
