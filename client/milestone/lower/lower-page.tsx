import type { VNode } from "preact";
import { planNoun } from "../../../shared/words.js";
import { useStyles } from "../../components/use-styles.js";
import styles from "../../styles/lower.css";
import { useMilestone } from "../milestone-context.js";
import { ChangesCard } from "./changes-card.js";
import { DataTable } from "./data-table.js";
import { ExtraChartSections } from "./extra-sections.js";
import { IssuesCard } from "./issues-card.js";
import { OpenWorkCard } from "./open-work.js";
import { PeopleCard } from "./people.js";

/** All that lies below a milestone's first screen. */
export function LowerPage(): VNode {
  useStyles(styles);
  return (
    <>
      <Cards />
      <section class="card deeper">
        <h2>Look closer</h2>
        <ExtraChartSections />
        <DataTable />
      </section>
    </>
  );
}

function Cards(): VNode {
  const { job, report } = useMilestone();
  if (!job) {
    return (
      <div class="cards">
        <div class="column">
          <IssuesCard title="Upcoming" issues={report.upcoming} empty="Nothing is open." />
          <IssuesCard title="Closed today" issues={report.closedToday} empty="Nothing has been closed today." />
        </div>
        <div class="column">
          <PeopleCard />
          <ChangesCard />
        </div>
      </div>
    );
  }
  if (job === "planning") {
    const planned = report.issues.filter(({ review }) => review?.entry === "committed");
    planned.sort((a, b) => (b.size ?? -1) - (a.size ?? -1));
    return (
      <div class="cards">
        <IssuesCard
          title="Planned"
          issues={planned}
          empty={`Nothing is planned. Add issues to this ${planNoun(report.milestone)} on GitHub.`}
        />
      </div>
    );
  }
  return (
    <div class={job === "standup" ? "cards team" : "cards"}>
      {job === "standup" ? <OpenWorkCard /> : <PeopleCard />}
      <ChangesCard />
    </div>
  );
}
