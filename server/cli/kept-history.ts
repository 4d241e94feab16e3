import { randomUUID } from "node:crypto";
import { BurnlineError } from "../../shared/errors.js";
import { parseProjectName } from "../../shared/github/project-name.js";
import type { RepoTracker } from "../../shared/load/tracker.js";
import { Clock } from "../base/clock.js";
import type { Config } from "../config/config.js";
import { goneKeyPrefix, type Scope } from "../github/scope.js";
import { HistoryDatabase } from "../history/history-database.js";
import { type Revision, StoredHistory } from "../history/stored-history.js";
import { milestoneFormat } from "../sources/milestone-rows.js";
import { projectFormat } from "../sources/project-rows.js";
import { openCommandDatabase } from "./database.js";

interface Pollable extends Pick<RepoTracker, "adopt" | "expire" | "refresh"> {
  readonly state: unknown;
}

/** A tracker's first poll. It carries on from the stored history, if there is one. */
export type FirstPoll = (tracker: Pollable) => Promise<void>;

/** Runs a command's `work` on one repo or project, and then stores what it has read, even if it failed half way. */
export async function withKeptHistory<Result>(
  config: Config,
  scope: Scope,
  work: (firstPoll: FirstPoll) => Promise<Result>,
): Promise<Result> {
  const clock = new Clock();
  const database = await openCommandDatabase(config, clock);
  if (!database) return work((tracker) => tracker.refresh());

  const histories = new HistoryDatabase(database, config.apiUrl, clock);
  const stored = new StoredHistory(histories, scope, parseProjectName(scope.subject) ? projectFormat : milestoneFormat);
  let polled: { tracker: Pollable; askedAt: number; checkedAt: number } | undefined;

  async function firstPoll(tracker: Pollable): Promise<void> {
    async function adopt(found: Revision | undefined): Promise<boolean> {
      if (!found || !tracker.adopt(found.record.state)) return false;
      stored.accept(found);
      // Since it was stored, the name may have passed to another repo.
      await tracker.expire({ repo: true });
      return true;
    }
    await adopt(await stored.load());
    const askedAt = clock.now();
    await tracker.refresh();
    if (await adopt(await stored.findByGitHubId(tracker.state))) await tracker.refresh();
    polled = { tracker, askedAt, checkedAt: clock.now() };
  }

  try {
    return await work(firstPoll);
  } catch (error) {
    if (error instanceof BurnlineError && error.accessGone) await histories.hide(goneKeyPrefix(error, scope));
    throw error;
  } finally {
    if (polled) {
      const { tracker, ...times } = polled;
      await stored.save({ ...times, version: randomUUID(), state: tracker.state });
    }
    clock.close();
    await database.close();
  }
}
