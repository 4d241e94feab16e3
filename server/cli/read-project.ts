import type { Fetch } from "../../shared/github/fetch.js";
import { plainName, quoted } from "../../shared/project/names.js";
import { tokenNeeded } from "../../shared/project/read/failures.js";
import { ProjectTracker } from "../../shared/project/tracker.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import { systemTime } from "../base/clock.js";
import { projectSettingsFor } from "../config/config.js";
import { UsageError } from "./errors.js";
import type { OneRepo } from "./one-repo.js";
import { withProgress } from "./terminal.js";

const ITERATION_ID = /^[\da-f]{8}$/;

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
    return tracker.snapshot(selectorFor(tracker, selector, target.repo));
  };
}

/** GitHub's pages show an iteration's title and never its id, so the command takes either. */
function selectorFor(tracker: ProjectTracker, text: string, project: string): string {
  const plans = tracker.listPlans();
  if (text === "current" || text === "all" || plans.some(({ id }) => id === text)) return text;
  const named = plans.filter(({ title }) => plainName(title) === plainName(text));
  const [only] = named;
  if (only && named.length === 1) return only.id;
  if (only) {
    const ids = named.map(({ id, start }) => `${id} (from ${start})`).join(", ");
    throw new UsageError(`${project} has several iterations named ${quoted([text])}. Give one of their ids: ${ids}.`);
  }
  // An id from before its field was rewritten is not listed, and still works.
  if (ITERATION_ID.test(text)) return text;
  const latest = plans.filter(({ openItems, closedItems }) => openItems + closedItems > 0).slice(-3);
  const titles = latest.length > 0 ? `, or a title such as ${quoted(latest.map(({ title }) => title))}` : "";
  throw new UsageError(`${project} has no iteration ${quoted([text])}. Give current or all${titles}.`);
}
