import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatNumber } from "../../../shared/report/wording.js";
import { useShowMore } from "../../components/show-more.js";
import { useMilestone } from "../milestone-context.js";

const FIRST_SHOWN = 92;
const HEADINGS = ["Day", "Scope", "Done", "Remaining", "Ideal", "Note"];
const HEAT_WORDS = { normal: "", stuck: "stuck", hot: "fast" };

/** The chart's data for those who cannot see it, or who want the figures. */
export function DataTable(): VNode {
  // Rendered only while it is open, as its hundreds of cells would slow every step of the time slider.
  const [open, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        Table<span class="muted"> the chart's data, day by day</span>
      </summary>
      {open && <DaysTable />}
    </details>
  );
}

function DaysTable(): VNode {
  const { days, ideal, unit, timeZone } = useMilestone().report;
  const idealByDate = new Map(ideal.map(({ date, remaining }) => [date, formatNumber(remaining)]));
  const [shown, showMore] = useShowMore([...days].reverse(), FIRST_SHOWN);

  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <div class="scroll" tabIndex={0} role="group" aria-label="Chart data">
        <table>
          <caption>{`In ${unit}, at the end of each day (${timeZone}), latest first`}</caption>
          <thead>
            <tr>
              {HEADINGS.map((name) => (
                <th key={name} scope="col">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map(({ date, scope, done, remaining, working, heat }) => (
              <tr key={date}>
                <th scope="row">{date}</th>
                <td>{formatNumber(scope)}</td>
                <td>{formatNumber(done)}</td>
                <td>{formatNumber(remaining)}</td>
                <td>{idealByDate.get(date) ?? "–"}</td>
                <td>{[!working && "day off", HEAT_WORDS[heat]].filter(Boolean).join(", ")}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {showMore}
    </>
  );
}
