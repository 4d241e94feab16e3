import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { resolveView, viewToQuery } from "../../shared/view/resolve.js";
import type { Chart } from "../charts/types.js";
import { Loading } from "../components/placeholders.js";
import type { MilestoneData, Targets } from "../data/source.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { cachedReport } from "../state/reports.js";
import { baseView, viewOverrides } from "../state/views.js";
import { readJob } from "./jobs/job-params.js";
import { MilestoneContext, type MilestoneState } from "./milestone-context.js";
import { MilestonePage } from "./milestone-page.js";
import { DataBanners } from "./notes.js";

/** Turns the Snapshot and the address into a Report, for the page's sections. Throws when it has nothing to show. */
export function MilestoneScreen({
  targets,
  data: { snapshot, error },
}: {
  targets: Targets;
  data: MilestoneData;
}): VNode {
  const app = useApp();
  const { query, setQuery } = useRouter();
  const hoverGroup = useMemo(() => new Set<Chart>(), []);
  const base = baseView(app, targets[0].repo);
  // A size pattern is never read from an address, so that fix is held here until the visitor leaves the milestone.
  const [sizeFix, setSizeFix] = useState<object>();
  const view = { ...(sizeFix ? resolveView(base, sizeFix) : base), ...viewOverrides(query) };
  if (!snapshot) {
    if (error) throw error;
    return <Loading />;
  }

  const report = cachedReport(snapshot, view, app.now);
  const state: MilestoneState = {
    snapshot,
    view,
    report,
    job: readJob(query, report),
    targets,
    hoverGroup,
    base,
    applyFix(fix) {
      if (fix.sizeLabel) setSizeFix(fix);
      else setQuery(Object.fromEntries(viewToQuery(fix)), { push: true });
    },
    setView: (key, value) => setQuery({ [key]: viewToQuery({ [key]: value }, base).get(key) }),
  };
  return (
    <MilestoneContext.Provider value={state}>
      <DataBanners error={error} />
      <MilestonePage />
    </MilestoneContext.Provider>
  );
}
