import { setImmediate as nextTurn } from "node:timers/promises";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { DAY_MS } from "../../shared/calendar/day.js";
import { issuesDisabled } from "../../shared/github/failure.js";
import { parseProjectName } from "../../shared/github/project-name.js";
import { figuresOf, lastActiveDay } from "../../shared/overview/figures.js";
import { buildReport } from "../../shared/report/report.js";
import type { Report } from "../../shared/report/types.js";
import { planId } from "../../shared/snapshot/plan-id.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import type { View } from "../../shared/view/view.js";
import type { Clock } from "../base/clock.js";
import { JSON_TYPE } from "../cache/body.js";
import type { Freshness } from "../cache/freshness.js";
import type { Config } from "../config/config.js";
import type { GitHubClient } from "../github/client.js";
import { isSmallPlan, type RenderPool } from "../render/render-pool.js";
import type { SourceOf } from "../sources/sources.js";
import type { SyncRegistry } from "../sync/registry.js";
import type { RepoSync } from "../sync/repo-sync.js";
import type { Entry } from "./entry.js";
import { quickRead } from "./quick-read.js";
import type { ListedPlan, Reading } from "./records.js";

export interface ReaderDependencies {
  readonly config: Config;
  readonly client: GitHubClient;
  readonly syncs: SyncRegistry;
  readonly sourceOf: SourceOf;
  readonly freshness: Freshness;
  readonly renderPool: RenderPool;
  readonly clock: Clock;
}

/** A sync makes calls for each plan, so a repo with many gives its turn to others after this many. */
const PLANS_PER_SYNC = 5;

interface Read extends Pick<Reading, "askedAt" | "version"> {
  readonly plans: readonly ListedPlan[];
  /** Undefined for a plan that GitHub no longer has. */
  snapshotOf(plan: ListedPlan): SnapshotData | undefined;
}

/** By plan id, the figures of the first of these plans, or of all. Null stands for a plan that GitHub no longer has. */
export function readFigures(
  deps: ReaderDependencies,
  entry: Entry,
  plans: readonly ListedPlan[],
): Promise<Map<string, Reading | null>> {
  const { scope, settings } = entry;
  return deps.syncs.borrow(scope, deps.sourceOf(scope.subject), async (sync) => {
    await sync.history.load();
    // A history knows of deleted issues and former due dates, and the plan's own page is drawn from it.
    const quickly = sync.history.hasData ? null : await readQuickly(deps, entry, plans);
    const { snapshotOf, plans: read, ...from } = quickly ?? (await readBySync(deps, sync, entry, plans));
    const readings = new Map<string, Reading | null>();
    for (const plan of read) {
      // Requests get their turn between two Reports.
      await nextTurn();
      const snapshot = snapshotOf(plan);
      if (snapshot?.issuesOff && !settings.view.pullRequests) throw issuesDisabled(snapshot.repo);
      readings.set(planId(plan.milestone), snapshot ? { ...(await toReading(deps, snapshot, entry)), ...from } : null);
    }
    return readings;
  });
}

async function toReading(
  deps: ReaderDependencies,
  snapshot: SnapshotData,
  entry: Entry,
): Promise<Omit<Reading, "askedAt">> {
  const now = deps.clock.reportTime();
  const { view } = entry.settings;
  const report = isSmallPlan(snapshot, now)
    ? buildReport(snapshot, view, now)
    : await inWorker(deps, snapshot, view, now);
  const createdDay = Math.floor(Date.parse(snapshot.milestone.createdAt) / DAY_MS);
  return { figures: figuresOf(report), day: entry.dayAt(now), activeDay: Math.max(lastActiveDay(report), createdDay) };
}

/** As a variant it queues with the custom files, so that it delays no image that someone is waiting for. */
async function inWorker(
  { renderPool }: ReaderDependencies,
  snapshot: SnapshotData,
  view: View,
  now: number,
): Promise<Report> {
  const renderer = { type: JSON_TYPE, variant: "overview", report: { writer: "json", view } } as const;
  const { body } = await renderPool.render({ renderer, snapshot, now }, { caller: "overview" });
  return JSON.parse(String(body.gzipped ? await promisify(gunzip)(body.bytes) : body.bytes));
}

async function readQuickly(
  { config, client, clock }: ReaderDependencies,
  { scope: { subject: repo }, settings, list, listed }: Entry,
  plans: readonly ListedPlan[],
): Promise<Read | null> {
  if (!list.listing.canUseGraphql || settings.hasSizeField || parseProjectName(repo)) return null;
  const askedAt = clock.now();
  const options = {
    repo,
    apiUrl: config.apiUrl,
    fetch: client.fetchFor(repo, () => false, "bulk"),
    now: clock.reportTime,
    withPullRequests: settings.view.pullRequests,
    issueCount: listed.issueCount,
  };
  const numbers = plans.map(({ milestone }) => milestone.number);
  const snapshots = await quickRead(options, numbers);
  return snapshots && { askedAt, plans, snapshotOf: ({ milestone }) => snapshots(milestone.number) };
}

async function readBySync(
  { freshness }: ReaderDependencies,
  sync: RepoSync,
  entry: Entry,
  wanted: readonly ListedPlan[],
): Promise<Read> {
  const plans = wanted.slice(0, PLANS_PER_SYNC);
  // A poll from before the listing saw the change would still count as fresh.
  freshness.markChanged(entry.scope.key, Math.max(...plans.map(({ changedAt }) => changedAt)));
  await pollInBulk(sync);
  const { history } = sync;
  const { tracker, askedAt } = history;
  const exists = (plan: ListedPlan): boolean =>
    tracker.listPlans().some((each) => planId(each) === planId(plan.milestone)) || planId(plan.milestone) === "all";
  for (const plan of plans) {
    if (exists(plan)) await sync.loadSelected(planId(plan.milestone), { priority: "bulk", waitForEvents: true });
  }
  history.signal.throwIfAborted();
  const snapshotOf = (plan: ListedPlan): SnapshotData | undefined =>
    exists(plan) ? tracker.snapshot(planId(plan.milestone)) : undefined;
  return { askedAt, version: history.version, plans, snapshotOf };
}

/** Unlike `refresh`, this throws where a viewer would be given stale data. */
export async function pollInBulk(sync: RepoSync): Promise<void> {
  if (!sync.isFresh()) await sync.run("poll", "bulk").done;
}
