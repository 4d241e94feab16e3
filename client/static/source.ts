import { BurnlineError } from "../../shared/errors.js";
import { chooseMilestone } from "../../shared/load/milestones.js";
import type { RepoTracker } from "../../shared/load/tracker.js";
import type { App } from "../app/types.js";
import { startPolling } from "../data/poller.js";
import type { Reading, Source } from "../data/source.js";
import { readSettings } from "../settings/stored.js";
import { githubCalls } from "./github-fetch.js";
import { Quota } from "./quota.js";
import { readCopy, writeCopy } from "./repo-store.js";

const ANONYMOUS_POLL_COST = 2;
const SAVE_INTERVAL_MS = 2000;

/** One repo as the browser knows it. */
export interface Tracked {
  readonly tracker: RepoTracker;
  /** Asks GitHub what is new, unless it was asked within `maxAgeMs`. */
  freshen(maxAgeMs: number): Promise<void>;
  save(): void;
}

/** Access is lost, or the loader has tripped over something, which means that the stored copy was damaged. */
const spoilsCopy = (error: unknown): boolean => !(error instanceof BurnlineError) || error.accessGone;

/** Reads GitHub, or a proxy before it, from the browser. */
export function staticSource(app: App): Source {
  const apiUrl = app.config.apiUrl as string;
  const token = app.settings.token?.apiUrl === apiUrl ? app.settings.token.value : undefined;
  const quota = new Quota(!!token);
  const { fetch, staleSince } = githubCalls(apiUrl, token, quota);
  const tracked = new Map<string, Tracked>();
  const watchers = new Set<() => void>();

  function forget(repo: string): void {
    writeCopy(apiUrl, repo, null);
    tracked.delete(repo.toLowerCase());
  }

  async function track(repo: string): Promise<Tracked> {
    const { RepoTracker } = await import("../../shared/load/tracker.js");
    const known = tracked.get(repo.toLowerCase());
    if (known) return known;
    let savedAt = 0;
    function onChange(): void {
      for (const publish of watchers) publish();
      // A visitor who leaves while history loads should not pay for it again.
      if (Date.now() - savedAt > SAVE_INTERVAL_MS) entry.save();
    }
    const tracker = new RepoTracker({ repo, apiUrl, fetch, now: app.now, onChange });
    tracker.adopt(readCopy(apiUrl, repo));
    let askedAt = tracker.state?.checkedAt ?? 0;
    const entry: Tracked = {
      tracker,
      save() {
        const { state } = tracker;
        savedAt = Date.now();
        // Storage has the last word, as Remember may have been unticked in another tab.
        writeCopy(apiUrl, repo, state?.private && !(app.settings.remember && readSettings().remember) ? null : state);
      },
      async freshen(maxAgeMs) {
        if (Math.abs(Date.now() - askedAt) < maxAgeMs) return;
        try {
          await tracker.refresh();
          askedAt = Date.now();
        } catch (error) {
          if (spoilsCopy(error)) forget(repo);
          throw error;
        }
      },
    };
    tracked.set(repo.toLowerCase(), entry);
    return entry;
  }

  const browse = async () => (await import("./browse.js")).browser({ app, apiUrl, fetch, quota, track });

  return {
    github: { apiUrl, fetch },
    notice: () => quota.notice(),
    reposOf: async (owner) => (await browse()).reposOf(owner),
    milestones: async (repo) => (await browse()).milestones(repo),
    preview: async (repo, milestone) => (await browse()).preview(repo, milestone),
    watch({ repo, milestone }, onChange) {
      let shown: RepoTracker | undefined;
      let watching = true;
      let notBefore = 0;
      let triesAfterDamage = 1;
      let cost = token ? 1 : ANONYMOUS_POLL_COST;
      const chosenIn = (tracker: RepoTracker): number => chooseMilestone(repo, tracker.milestones(), milestone).number;

      function readingOf(tracker: RepoTracker): Reading {
        const snapshot = tracker.snapshot(chosenIn(tracker));
        const fetchedAt = staleSince();
        const milestones = tracker.milestones();
        return { milestones, snapshot: fetchedAt ? { ...snapshot, stale: true, fetchedAt } : snapshot };
      }

      function publish(): void {
        if (!shown) return;
        onChange({ milestones: shown.milestones().filter(Boolean) });
        try {
          onChange(readingOf(shown));
        } catch {
          // Nothing is known yet, or the poll is about to say what is wrong.
        }
      }

      async function step(): Promise<number> {
        // Coming back to the tab must not spend calls faster than polling does.
        if (Date.now() < notBefore) return notBefore - Date.now();
        let retryAt = 0;
        try {
          const entry = await track(repo);
          const { tracker } = entry;
          shown = tracker;
          publish();
          const spent = quota.spent;
          const polled = tracker.state;
          await entry.freshen(app.pollMs() * 0.9);
          if (polled) cost = Math.max(quota.spent - spent, token ? 1 : ANONYMOUS_POLL_COST);
          // The issue list comes first: it gives a chart at once, whatever becomes of the history.
          await tracker.readIssues(chosenIn(tracker));
          onChange({ ...readingOf(tracker), error: undefined });
          entry.save();
          if (watching && tracker.needsHistory(chosenIn(tracker))) {
            await tracker.readHistory(chosenIn(tracker));
            entry.save();
          }
          publish();
        } catch (error) {
          if (spoilsCopy(error)) {
            shown = undefined;
            forget(repo);
          }
          if (!(error instanceof BurnlineError) && triesAfterDamage-- > 0) return 0;
          onChange({ error });
          retryAt = (error as BurnlineError).retryAt ?? 0;
          // Trying a rejected token again and again gets the visitor's address locked out.
          if ((error as BurnlineError).code === "bad_credentials") retryAt = Number.POSITIVE_INFINITY;
        }
        notBefore = Math.max(retryAt, Date.now() + Math.max(app.pollMs(), quota.paceMs(cost * watchers.size)));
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
