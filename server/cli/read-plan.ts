import type { Fetch } from "../../shared/github/fetch.js";
import { parseProjectName } from "../../shared/github/project-name.js";
import { parseMilestoneSelector } from "../../shared/load/milestones.js";
import { createTracker } from "../../shared/load/sizes/tracker.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import { sizeFieldFor } from "../config/config.js";
import type { OneRepo } from "./one-repo.js";
import { projectReader } from "./read-project.js";
import { withProgress } from "./terminal.js";

/** Gives a function that reads a plan, by its id or as `current`, with all its history. The repo is polled once. */
export function planReader(target: OneRepo): (selector: string) => Promise<SnapshotData> {
  const { repo, config, fetch, graphql, now, firstPoll } = target;
  if (parseProjectName(repo)) return projectReader(target);
  let calls = 0;
  let status = (): string => `Reading the milestones of ${repo}`;
  let show = (_status: string): void => {};
  const narrated: Fetch = (url, init) => {
    show(`${status()} (call ${++calls})`);
    return fetch(url, init);
  };
  const sizeField = sizeFieldFor(config, repo);
  const tracker = createTracker({ repo, apiUrl: config.apiUrl, fetch: narrated, graphql, sizeField, now });
  let polled: Promise<void> | undefined;

  return (selector) =>
    withProgress(`Reading ${repo}`, async (update) => {
      show = update;
      polled ??= firstPoll(tracker);
      await polled;
      status = () => `Reading the issues of ${repo}`;
      const number = await tracker.readChosen(parseMilestoneSelector(selector));
      status = () => `Reading the history of ${repo}: ${Math.round(tracker.progress(number) * 100)}%`;
      await tracker.readHistory(number);
      return tracker.snapshot(number);
    });
}
