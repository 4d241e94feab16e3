import type { Fetch } from "../../shared/github/fetch.js";
import { checkIterationSelector } from "../../shared/project/plan/select.js";
import { tokenNeeded } from "../../shared/project/read/failures.js";
import type { ProjectSettings } from "../../shared/project/settings.js";
import type { ProjectState } from "../../shared/project/state.js";
import { ProjectTracker } from "../../shared/project/tracker.js";
import type { Warning } from "../../shared/snapshot/types.js";
import { withGap } from "../../shared/snapshot/with-gap.js";
import type { Clock } from "../base/clock.js";
import type { GitHubClient } from "../github/client.js";
import { projectFormat } from "./project-rows.js";
import type { Source, Tracker } from "./source.js";

/**
 * A project's iterations. The reading is done by ProjectTracker, which a static site also runs in the browser.
 *
 * A history is purged when GitHub withdraws access, and dropped when it is idle. Without a database, that would be the
 * end of a record that cannot be read again, so each project's latest is held here until GitHub grants access anew.
 */
export function projectSource(
  client: GitHubClient,
  apiUrl: string,
  clock: Clock,
  settingsOf: (name: string) => ProjectSettings,
  {
    hasDatabase = false,
    warning,
    earlierRecord,
  }: { hasDatabase?: boolean; warning?: Warning; earlierRecord?: () => Promise<unknown> } = {},
): Source {
  const records = new Map<string, ProjectState>();
  return {
    format: projectFormat,
    checkSelector: checkIterationSelector,
    createTracker({ subject: project, credential, key }, { signal, isUrgent, priority, onChange }): Tracker {
      const send = client.fetchFor(project, isUrgent, priority);
      const fetch: Fetch = async (url, init) => {
        if (signal.aborted) throw signal.reason;
        if (credential.kind === "none") throw tokenNeeded(project);
        return send(url, init);
      };
      const times = { now: clock.reportTime, quotaTime: clock.now };
      const tracker = new ProjectTracker({
        ...settingsOf(project),
        project,
        apiUrl,
        fetch,
        onChange,
        ...times,
        unconfirmed: records.get(key),
      });
      return {
        get state() {
          return tracker.state;
        },
        restore: (state) => tracker.restore(state),
        async poll() {
          if (earlierRecord && tracker.state.id === null) tracker.restore(await earlierRecord());
          await tracker.poll();
          if (!hasDatabase) records.set(key, tracker.state);
        },
        expire: (changes) => tracker.expire(changes),
        listPlans: () => tracker.listPlans(),
        findPlan: (selector) => tracker.findPlan(selector),
        // A poll reads all that there is to read.
        hasIssues: () => tracker.state.id !== null,
        readIssues: () => tracker.poll(),
        needsEvents: () => false,
        readEvents: async () => {},
        isStalled: false,
        snapshot: (plan) => withGap(tracker.snapshot(plan), warning),
      };
    },
  };
}
