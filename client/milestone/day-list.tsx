import type { VNode } from "preact";
import type { Day } from "../../shared/calendar/day.js";
import { formatAmount, formatFullDay, formatNumber } from "../../shared/report/wording.js";
import { changesBetween } from "../../shared/sprint/changes.js";
import { Button } from "../components/inputs.js";
import { useShowMore } from "../components/show-more.js";
import { readDays } from "../routing/params.js";
import { useRouter } from "../routing/router.js";
import { ChangeRow, changeKey } from "./changes.js";
import { useMilestone } from "./milestone-context.js";

const FIRST_SHOWN = 12;

/** Everything that changed the remaining work on the day that the address selects. */
export function DayList(): VNode | null {
  const { report } = useMilestone();
  const { query, setQuery } = useRouter();
  const [date] = readDays(query, "day", 1);
  if (!date) return null;
  const row = report.days.find((day) => day.date === date);
  const summary = row && `${formatAmount(row.remaining, report.unit)} left of ${formatNumber(row.scope)}`;
  return (
    <div class="day">
      <div class="toolbar">
        <h2 aria-live="polite">
          {formatFullDay(date)} <span class="muted">{summary}</span>
        </h2>
        <Button onClick={() => setQuery({ day: null })}>Close</Button>
      </div>
      <ChangesOfDay key={date} date={date} />
    </div>
  );
}

function ChangesOfDay({ date }: { date: Day }): VNode {
  const { report } = useMilestone();
  const changes = changesBetween(report, date, date);
  const [shown, showMore] = useShowMore(changes, FIRST_SHOWN);
  if (changes.length === 0) {
    return <p class="muted">{date > report.today ? "This day is still to come." : "Nothing changed on this day."}</p>;
  }
  return (
    <>
      <ul>
        {shown.map((change) => (
          <ChangeRow key={changeKey(change)} change={change} />
        ))}
      </ul>
      {showMore}
    </>
  );
}
