import type { VNode } from "preact";
import { formatAmount, formatNumber } from "../../shared/report/wording.js";
import { useTitle } from "../state/use-title.js";
import { Actions } from "./actions.js";
import { ChangesCard } from "./changes.js";
import { ExtraChartSections, MainChart } from "./charts.js";
import { Controls, TimeSlider } from "./controls.js";
import { DataTable } from "./data-table.js";
import { DayList } from "./day-list.js";
import { Figures } from "./figures.js";
import { Headline } from "./headline.js";
import { IssuesCard } from "./issues.js";
import { useMilestone } from "./milestone-context.js";
import { Notes } from "./notes.js";
import { PeopleCard } from "./people.js";
import { useAnnouncement } from "./use-announcement.js";

/** The layout of a milestone's page. Each section reads what it needs from `useMilestone`. */
export function MilestonePage(): VNode {
  const { milestone, repo, verdict, totals, unit, upcoming, closedToday } = useMilestone().report;
  useTitle(`${milestone.title} · ${repo}`);
  useAnnouncement(`${verdict}. ${formatNumber(totals.done)} of ${formatAmount(totals.scope, unit)} done.`);

  return (
    <>
      <div class="top">
        <Headline />
        <Actions />
        <div class="stage">
          <section class="plot" aria-label="Chart">
            <MainChart />
            <TimeSlider />
            <DayList />
            <Controls />
          </section>
          <Figures />
        </div>
      </div>
      <Notes />
      <div class="cards">
        <div class="column">
          <IssuesCard title="Upcoming" issues={upcoming} empty="Nothing is open." />
          <IssuesCard title="Closed today" issues={closedToday} empty="Nothing has been closed today." />
        </div>
        <div class="column">
          <PeopleCard />
          <ChangesCard />
        </div>
      </div>
      <section class="card deeper">
        <h2>Look closer</h2>
        <ExtraChartSections />
        <DataTable />
      </section>
    </>
  );
}
