import type { Fetch } from "../../shared/github/fetch.js";
import { tokenNeeded } from "../../shared/project/read/failures.js";
import { ProjectTracker } from "../../shared/project/tracker.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import { systemTime } from "../base/clock.js";
import { projectSettingsFor } from "../config/config.js";
import type { OneRepo } from "./one-repo.js";
import { withProgress } from "./terminal.js";

/** A tracker that has read nothing yet. */
export function projectTracker({
  repo: project,
  config,
  view,
  fetch,
  graphql,
  now,
}: Omit<OneRepo, "firstPoll">): ProjectTracker {
  if (!graphql) throw tokenNeeded(project);
  const { sizeLabel, sizes, timeZone } = view;
  const settings = { ...projectSettingsFor(config, project), sizeLabel, sizes, timeZone };
  return new ProjectTracker({ ...settings, project, apiUrl: config.apiUrl, fetch, now, quotaTime: systemTime });
}

/** Gives a function that makes the Snapshot of an iteration, `current` or `all`. The project is polled once. */
export function projectReader(target: OneRepo): (selector: string) => Promise<SnapshotData> {
  let calls = 0;
  let show = (_status: string): void => {};
  const fetch: Fetch = (url, init) => {
    show(`Reading ${target.repo} (call ${++calls})`);
    return target.fetch(url, init);
  };
  const tracker = projectTracker({ ...target, fetch });
  let polled: Promise<void> | undefined;

  return async (selector) => {
    polled ??= withProgress(`Reading ${target.repo}`, (update) => {
      show = update;
      return target.firstPoll({
        get state() {
          return tracker.state;
        },
        adopt: (state) => tracker.restore(state),
        expire: (changes) => tracker.expire(changes),
        refresh: () => tracker.poll(),
      });
    });
    await polled;
    return tracker.snapshot(selector);
  };
}
