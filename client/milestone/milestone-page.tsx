import type { VNode } from "preact";
import { formatAmount, formatNumber } from "../../shared/report/wording.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { useLazy } from "../state/use-lazy.js";
import { useTitle } from "../state/use-title.js";
import { Actions } from "./actions.js";
import { MainChart } from "./charts.js";
import { Controls, TimeSlider } from "./controls.js";
import { Headline } from "./headline.js";
import { JobPanel } from "./jobs/job-panel.js";
import { JobTabs } from "./jobs/job-tabs.js";
import { ReleasePanel } from "./jobs/release.js";
import { LazyLowerPage } from "./lazy-lower-page.js";
import { useMilestone } from "./milestone-context.js";
import { Notes } from "./notes.js";
import { useAnnouncement } from "./use-announcement.js";

const loadDayList = async () => (await import("./day-list.js")).DayList;

/** The layout of a milestone's page. Each section reads what it needs from `useMilestone`. */
export function MilestonePage(): VNode {
  const { report, job } = useMilestone();
  const { milestone, repo, verdict, progress, unit, without } = report;
  const DayList = useLazy(useRouter().query.has("day"), loadDayList, useApp().setError);
  useTitle(`${milestone.title}${without[0] ? " (what-if)" : ""} · ${repo}`);
  const done = `${formatNumber(progress.done)} of ${formatAmount(progress.scope, unit)} done.`;
  useAnnouncement(`${verdict}. ${report.carryOverUnknown ? "" : done}`);

  return (
    <>
      <div class="top">
        <Headline />
        <Actions />
        <div class="stage" data-job={job}>
          {job && milestone.kind === "sprint" && <JobTabs job={job} />}
          {job && <JobPanel job={job} />}
          <section class="plot" aria-label="Chart">
            <MainChart />
            <TimeSlider />
            {DayList && <DayList />}
            <Controls />
          </section>
          {!job && <ReleasePanel />}
        </div>
      </div>
      <Notes />
      <LazyLowerPage />
    </>
  );
}
