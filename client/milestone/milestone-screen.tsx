import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { viewToQuery } from "../../shared/view/resolve.js";
import type { Chart } from "../charts/types.js";
import { Loading } from "../components/placeholders.js";
import type { MilestoneData, Targets } from "../data/source.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { cachedReport } from "../state/reports.js";
import { baseView, viewOverrides } from "../state/views.js";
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
  const view = { ...base, ...viewOverrides(query) };
  if (!snapshot) {
    if (error) throw error;
    return <Loading />;
  }

  const state: MilestoneState = {
    snapshot,
    view,
    report: cachedReport(snapshot, view, app.now),
    targets,
    hoverGroup,
    setView: (key, value) => setQuery({ [key]: viewToQuery({ [key]: value }, base).get(key) }),
  };
  return (
    <MilestoneContext.Provider value={state}>
      <DataBanners error={error} />
      <MilestonePage />
    </MilestoneContext.Provider>
  );
}
