import type { VNode } from "preact";
import { formatAmount, formatNumber } from "../../shared/report/wording.js";
import { useTitle } from "../state/use-title.js";
import { Actions } from "./actions.js";
import { ExtraChartSections, MainChart } from "./charts.js";
import { Controls, TimeSlider } from "./controls.js";
import { DataTable } from "./data-table.js";
import { DayList } from "./day-list.js";
import { Headline } from "./headline.js";
import { JobTabs } from "./jobs/job-tabs.js";
import { useLayout } from "./jobs/layouts.js";
import { useMilestone } from "./milestone-context.js";
import { Notes } from "./notes.js";
import { useAnnouncement } from "./use-announcement.js";

/** The layout of a milestone's page. Each section reads what it needs from `useMilestone`. */
export function MilestonePage(): VNode {
  const { report, job } = useMilestone();
  const { milestone, repo, verdict, progress, unit, without } = report;
  const layout = useLayout(job);
  useTitle(`${milestone.title}${without[0] ? " (what-if)" : ""} · ${repo}`);
  useAnnouncement(`${verdict}. ${formatNumber(progress.done)} of ${formatAmount(progress.scope, unit)} done.`);
  const panel = layout && <layout.Panel />;

  return (
    <>
      <div class="top">
        <Headline />
        <Actions />
        <div class="stage" data-job={job}>
          {job && milestone.kind === "sprint" && <JobTabs job={job} />}
          {job && panel}
          <section class="plot" aria-label="Chart">
            <MainChart />
            <TimeSlider />
            <DayList />
            <Controls />
          </section>
          {!job && panel}
        </div>
      </div>
      <Notes />
      {layout && <layout.Cards />}
      <section class="card deeper">
        <h2>Look closer</h2>
        <ExtraChartSections />
        <DataTable />
      </section>
    </>
  );
}
