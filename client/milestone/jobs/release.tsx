import type { VNode } from "preact";
import { formatDay, formatNumber } from "../../../shared/report/wording.js";
import { DaysLeftFigure, DoneFigure, Figure } from "../figures.js";
import { useMilestone } from "../milestone-context.js";

const formatRate = (value: number): string =>
  value > 0 && value < 0.01 ? "Under 0.01" : formatNumber(value < 1 ? value : Math.round(value * 10) / 10);

/** The key figures beside the main chart. */
export function ReleasePanel(): VNode {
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
