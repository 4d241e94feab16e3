import { BurnlineError } from "../../shared/errors.js";
import { parseMilestoneSelector } from "../../shared/load/milestones.js";
import { createTracker } from "../../shared/load/sizes/tracker.js";
import type { RepoTracker } from "../../shared/load/tracker.js";
import type { Clock } from "../base/clock.js";
import { type Config, sizeFieldFor } from "../config/config.js";
import { withCircuitBreaker } from "../github/circuit-breaker.js";
import type { GitHubClient } from "../github/client.js";
import { milestoneFormat } from "./milestone-rows.js";
import type { Source, Tracker } from "./source.js";

/** A repo's milestones. The reading is done by RepoTracker, which a static site also runs in the browser. */
export function milestoneSource(client: GitHubClient, config: Pick<Config, "apiUrl" | "repos">, clock: Clock): Source {
  const { apiUrl } = config;
  return {
    format: milestoneFormat,
    checkSelector: parseMilestoneSelector,
    createTracker({ subject: repo, credential }, { signal, isUrgent, priority, onChange }) {
      const send = withCircuitBreaker(client.fetchFor(repo, isUrgent, priority), clock);
      const fetch: typeof send = (url, init) => (signal.aborted ? Promise.reject(signal.reason) : send(url, init));
      const graphql = credential.kind !== "none";
      const sizeField = sizeFieldFor(config, repo);
      return asTracker(createTracker({ repo, apiUrl, fetch, graphql, sizeField, onChange, now: clock.reportTime }));
    },
  };
}

/** A plan's id is its milestone's number. */
function asTracker(tracker: RepoTracker): Tracker {
  return {
    get state() {
      return tracker.state;
    },
    restore: (state) => tracker.adopt(state),
    poll: () => tracker.poll(),
    recheck: () => tracker.recheck(),
    expire: (changes) => tracker.expire(changes),
    listPlans: () => tracker.milestones(),
    findPlan: (selector) => String(tracker.choose(parseMilestoneSelector(selector)).number),
    hasIssues: (plan) => tracker.isTracked(Number(plan)),
    readIssues: (plan) => tracker.readIssues(Number(plan)),
    // Stays true during the tracker's back-off, so that `readEvents` throws and the scheduler keeps retrying.
    needsEvents: (plan) => tracker.lacksHistory(Number(plan)),
    async readEvents(plan) {
      await tracker.readHistory(Number(plan));
      // RepoTracker records a transient failure in its state and returns. It is thrown here so that retries back off.
      const stalled = tracker.state?.stalled;
      if (stalled) throw new BurnlineError("history_unread", stalled.reason, { status: 502, temporary: true });
    },
    get isStalled() {
      return Boolean(tracker.state?.stalled);
    },
    snapshot: (plan) => tracker.snapshot(Number(plan)),
  };
}
