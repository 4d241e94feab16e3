import { BurnlineError } from "../../shared/errors.js";
import type { MilestoneSummary } from "../../shared/snapshot/types.js";
import type { Scope } from "../github/scope.js";
import type { RepoSync } from "../sync/repo-sync.js";
import { pollInBulk, type ReaderDependencies } from "./figure-reader.js";
import type { Listing } from "./list.js";
import type { FoundPlan } from "./records.js";

/** A project has one row: its running iteration, or without iterations the whole of it. */
export function projectListing({ syncs, sourceOf, clock }: ReaderDependencies, scope: Scope): Listing {
  async function currentPlan(sync: RepoSync): Promise<FoundPlan> {
    await pollInBulk(sync);
    const { plan: id } = await sync.loadSelected("current", { priority: "bulk", waitForEvents: false });
    const { number, title, due }: MilestoneSummary = sync.history.tracker.snapshot(id).milestone;
    const fingerprints = { common: sync.history.version };
    return { milestone: { number, id, title, due }, updatedAt: clock.reportTime(), fingerprints };
  }

  return {
    canUseGraphql: true,
    async run(sink) {
      const repo = scope.subject;
      try {
        sink.found([{ repo, archived: false, plans: [await syncs.borrow(scope, sourceOf(repo), currentPlan)] }]);
      } catch (error) {
        if (!(error instanceof BurnlineError) || error.temporary) throw error;
        sink.failed(repo, error);
      }
      return 0;
    },
  };
}
