import type { VNode } from "preact";
import { formatDay, formatNumber } from "../../../shared/report/wording.js";
import { ChangesCard } from "../changes.js";
import { DaysLeftFigure, DoneFigure, Figure } from "../figures.js";
import { IssuesCard } from "../issues.js";
import { useMilestone } from "../milestone-context.js";
import { PeopleCard } from "../people.js";

const formatRate = (value: number): string =>
  value > 0 && value < 0.01 ? "Under 0.01" : formatNumber(value < 1 ? value : Math.round(value * 10) / 10);

/** The key figures beside the main chart. */
export function Panel(): VNode {
  const { forecast, finished, milestone, unit, pace, today } = useMilestone().report;
  const day = (date: string | null | undefined): string => (date ? formatDay(date, today) : "–");
  const running = !finished && milestone.state === "open";
  const rate = pace.soFar === null ? undefined : formatRate(pace.soFar);
  const rateUnit = `${rate === "1" ? unit.slice(0, -1) : unit}${running ? " so far" : ""}`;

  return (
    <dl class="figures">
      {running && (
        <Figure name="Projected ship date" value={day(forecast?.p85)}>
          <dd>{forecast?.p85 ? "85% likely by then" : forecast ? "Not in sight" : "No forecast"}</dd>
          {forecast?.p50 && <dd>{`50% by ${day(forecast.p50)}`}</dd>}
          {forecast?.p95 && <dd>{`95% by ${day(forecast.p95)}`}</dd>}
        </Figure>
      )}
      <DaysLeftFigure />
      <DoneFigure />
      <Figure name="Pace per working day" value={rate ?? "–"} suffix={rate && rateUnit}>
        {!!pace.needed && <dd>{`${formatRate(pace.needed)} needed from now`}</dd>}
      </Figure>
    </dl>
  );
}

export function Cards(): VNode {
  const { upcoming, closedToday } = useMilestone().report;
  return (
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
  );
}
