import type { ComponentChildren, VNode } from "preact";
import { formatAmount, formatDay, formatNumber, percentDone } from "../../shared/report/wording.js";
import { Meter } from "../components/status.js";
import { useMilestone } from "./milestone-context.js";

/** A forecast is never certain, so its odds are not shown as 0 or 100%. */
const formatOdds = (chance: number): string =>
  chance < 0.01 ? "Under 1%" : chance > 0.99 ? "Over 99%" : `${Math.round(chance * 100)}%`;

const formatRate = (value: number): string =>
  value > 0 && value < 0.01 ? "Under 0.01" : formatNumber(value < 1 ? value : Math.round(value * 10) / 10);

interface FigureProps {
  name: string;
  value: ComponentChildren;
  /** What is counted, in small type after the value. */
  suffix?: string;
  /** A `<dd>` for each line of detail. */
  children: ComponentChildren;
}

function Figure({ name, value, suffix, children }: FigureProps): VNode {
  return (
    <div>
      <dt>{name}</dt>
      <dd class="figure">
        {value}
        {suffix && <small>{` ${suffix}`}</small>}
      </dd>
      {children}
    </div>
  );
}

/** The key figures beside the main chart. */
export function Figures(): VNode {
  const { report } = useMilestone();
  const { forecast, finished, milestone, totals, progress, unit, pace, workingDaysLeft } = report;
  const day = (date: string | null | undefined): string => (date ? formatDay(date, report.today) : "–");
  const running = !finished && milestone.state === "open";
  const due = milestone.due ? `Due ${day(milestone.due)}` : "No due date";
  const percent = percentDone(report);
  const rate = pace.soFar === null ? undefined : formatRate(pace.soFar);
  const rateUnit = `${rate === "1" ? unit.slice(0, -1) : unit}${running ? " so far" : ""}`;

  return (
    <dl class="figures">
      {running ? (
        <>
          <Figure name="Projected ship date" value={day(forecast?.p85)}>
            <dd>{forecast?.p85 ? "85% likely by then" : forecast ? "Not in sight" : "No forecast"}</dd>
            {forecast?.p50 && <dd>{`50% by ${day(forecast.p50)}`}</dd>}
            {forecast?.p95 && <dd>{`95% by ${day(forecast.p95)}`}</dd>}
          </Figure>
          <Figure name="Working days left" value={workingDaysLeft === null ? "–" : formatNumber(workingDaysLeft)}>
            <dd>{due}</dd>
            {!!workingDaysLeft && forecast?.onTime != null && (
              <dd>{`${formatOdds(forecast.onTime)} chance of making it`}</dd>
            )}
          </Figure>
        </>
      ) : (
        <Figure name={finished ? "Finished" : "Closed"} value={day(finished ?? milestone.closed)}>
          <dd>{due}</dd>
        </Figure>
      )}
      <Figure name="Done" value={formatNumber(progress.done)} suffix={`of ${formatAmount(progress.scope, unit)}`}>
        <dd>
          <Meter percent={percent} />
          {`${percent}%`}
          {totals.remaining > 0 && `, with ${formatNumber(totals.remaining)} left`}
          {progress.carriedOver > 0 && `, ${formatNumber(progress.carriedOver)} carried over`}
        </dd>
      </Figure>
      <Figure name="Pace per working day" value={rate ?? "–"} suffix={rate && rateUnit}>
        {!!pace.needed && <dd>{`${formatRate(pace.needed)} needed from now`}</dd>}
      </Figure>
    </dl>
  );
}
