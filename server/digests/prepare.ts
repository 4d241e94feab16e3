import { writeDigest } from "../../shared/digest/digest.js";
import { type Coverage, gatherFacts } from "../../shared/digest/gather.js";
import type { SnapshotData } from "../../shared/snapshot/types.js";
import type { AllowedRepo } from "../access/allowlist.js";
import { ignoreTemporary } from "../base/single-flight.js";
import { viewFor } from "../config/config.js";
import type { DigestTarget } from "../config/digests.js";
import { accessWithdrawn } from "../history/repo-history.js";
import type { LinkStore } from "../links/store.js";
import { type PlanDependencies, planFileFor } from "../routes/plan-files.js";
import { chartUrl } from "./chart-link.js";
import type { Prepared } from "./job.js";
import { type Chart, SERVICES } from "./message.js";

export interface PrepareDependencies extends PlanDependencies {
  /** Null unless share links are on. */
  readonly links: LinkStore | null;
}

/** Nobody is waiting for a digest, so it can wait for fresh and complete data for longer than a page does. */
const POLL_WAIT_MS = 15_000;
const HISTORY_WAIT_MS = 30_000;

/** Writes a digest from the server's own data, with nothing hidden. */
export async function prepareDigest(
  deps: PrepareDependencies,
  repo: AllowedRepo,
  target: DigestTarget,
  last: Coverage | null,
): Promise<Prepared> {
  const { config, clock, links } = deps;
  const read = (selector: string): Promise<SnapshotData> => readPlan(deps, repo.name, selector);
  const facts = await gatherFacts({ read, view: viewFor(config, repo.name), now: clock.reportTime, last });
  const digest = writeDigest(facts, config.publicUrl);

  async function chart(): Promise<Chart | undefined> {
    const { plan } = digest.chart;
    const { takesUpload } = SERVICES[target.kind];
    const url = takesUpload ? undefined : await chartUrl(links, config.publicUrl, repo.name, plan, clock.now());
    if (!takesUpload && !url) return undefined;
    // A chat fetches a link's image at once, and does not wait long, so that is drawn now too.
    const { rendered } = await planFileFor(deps, { repo, plan, file: "chart.png", search: "" }, null, {});
    return url ?? rendered.body.bytes;
  }

  return { digest, coverage: facts.coverage, chart };
}

async function readPlan(deps: PlanDependencies, name: string, selector: string): Promise<SnapshotData> {
  const { syncs, client, sourceOf, clock } = deps;
  const sync = syncs.use(client.scopeOf(name), sourceOf(name));
  const stale = (await sync.refresh({ timeoutMs: POLL_WAIT_MS })) === "STALE";
  const { history } = sync;
  if (!history.hasData) throw accessWithdrawn(name);
  const { plan } = await sync.loadSelected(selector, { waitForEvents: false });
  if (!stale && sync.isLoading(plan)) {
    await clock.within(HISTORY_WAIT_MS, sync.run(`history ${plan}`, "poll").done).catch(ignoreTemporary);
  }
  history.signal.throwIfAborted();
  return { ...history.tracker.snapshot(plan), stale };
}
