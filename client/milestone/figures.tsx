import type { ComponentChildren, VNode } from "preact";
import { formatAmount, formatDay, formatNumber, percentDone } from "../../shared/report/wording.js";
import { formatOdds } from "../../shared/words.js";
import { Meter } from "../components/status.js";
import { useMilestone } from "./milestone-context.js";

interface FigureProps {
  name: string;
  value: ComponentChildren;
  /** What is counted, in small type after the value. */
  suffix?: string;
  /** A `<dd>` for each line of detail. */
  children: ComponentChildren;
}

export function Figure({ name, value, suffix, children }: FigureProps): VNode {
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

/** The time left and the odds, or the day on which it ended. */
export function DaysLeftFigure(): VNode {
  const { forecast, finished, milestone, workingDaysLeft, today, progress, carryOverUnknown } = useMilestone().report;
  const due = <dd>{milestone.due ? `Due ${formatDay(milestone.due, today)}` : "No due date"}</dd>;
  const end = carryOverUnknown ? milestone.due : (finished ?? milestone.closed);
  return end ? (
    <Figure
      name={progress.carriedOver || carryOverUnknown ? "Ended" : finished ? "Finished" : "Closed"}
      value={formatDay(end, today)}
    >
      {due}
    </Figure>
  ) : (
    <Figure name="Working days left" value={workingDaysLeft === null ? "–" : formatNumber(workingDaysLeft)}>
      {due}
      {!!workingDaysLeft && forecast?.onTime != null && <dd>{`${formatOdds(forecast.onTime)} chance of making it`}</dd>}
    </Figure>
  );
}

export function DoneFigure(): VNode {
  const { report } = useMilestone();
  const { totals, progress, unit } = report;
  const percent = percentDone(report);
  if (percent === null) {
    return (
      <Figure name="Done" value={formatNumber(progress.done)} suffix={unit}>
        <dd>of an unknown total</dd>
      </Figure>
    );
  }
  return (
    <Figure name="Done" value={formatNumber(progress.done)} suffix={`of ${formatAmount(progress.scope, unit)}`}>
      <dd>
        <Meter percent={percent} />
        {`${percent}%`}
        {totals.remaining > 0 && `, with ${formatNumber(totals.remaining)} left`}
        {progress.carriedOver > 0 && `, ${formatNumber(progress.carriedOver)} carried over`}
      </dd>
    </Figure>
  );
}
