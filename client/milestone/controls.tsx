import type { TargetedEvent, VNode } from "preact";
import { dayFromNumber, dayNumber } from "../../shared/calendar/day.js";
import { zoneNamed } from "../../shared/calendar/zone.js";
import { formatDay } from "../../shared/report/wording.js";
import { DEFAULT_VIEW } from "../../shared/view/view.js";
import { Checkbox, DateInput } from "../components/inputs.js";
import { readFlag } from "../routing/params.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { reportTime } from "../state/reports.js";
import { baseView } from "../state/views.js";
import { useMilestone } from "./milestone-context.js";

/** The toggles and what-if dates under the main chart. */
export function Controls(): VNode {
  const app = useApp();
  const { view, report, targets, setView } = useMilestone();
  const { query, setQuery } = useRouter();

  function countOffDays(counted: boolean): void {
    setQuery({ countOffDays: counted ? "1" : null });
    if (counted) return;
    // If the config or the address gives the week no days off, unticking would change nothing, so it restores some.
    const { offDays } = baseView(app, targets[0].repo);
    if (!offDays[0] || /^(none)?$/i.test(`${query.get("offDays")}`)) {
      setView("offDays", offDays[0] ? offDays : DEFAULT_VIEW.offDays);
    }
  }

  return (
    <div class="controls">
      <div>
        <Checkbox checked={!view.offDays[0] && !view.holidays[0]} onChange={countOffDays}>
          Count days off
        </Checkbox>
        <Checkbox
          checked={readFlag(query, "hideOffDays")}
          onChange={(on) => setQuery({ hideOffDays: on ? "1" : null })}
        >
          Hide days off
        </Checkbox>
        <Checkbox checked={view.pullRequests} onChange={(on) => setView("pullRequests", on)}>
          Pull requests
        </Checkbox>
      </div>
      <div>
        <DateInput
          label="What-if start"
          value={view.start ?? report.milestone.start}
          onChange={(start) => setQuery({ start })}
        />
        <DateInput label="What-if due" value={view.due ?? report.milestone.due} onChange={(due) => setQuery({ due })} />
      </div>
    </div>
  );
}

/** Shows the page as it stood on a past day. Its right end is the present. */
export function TimeSlider(): VNode | null {
  const { now } = useApp();
  const { snapshot, view, report, job } = useMilestone();
  const { setQuery } = useRouter();
  const { closedAt } = snapshot.milestone;
  const first = dayNumber(report.milestone.start);
  const last = zoneNamed(view.timeZone).dayOf(closedAt ? Date.parse(closedAt) : reportTime(snapshot, now));
  const max = last - first;
  if (max <= 0) return null;
  const value = view.asOf ? Math.max(0, Math.min(max, dayNumber(report.today) - first)) : max;
  const text = view.asOf ? formatDay(report.today) : closedAt ? "The end" : "Today";

  function onInput({ currentTarget }: TargetedEvent<HTMLInputElement>): void {
    const index = Number(currentTarget.value);
    // The job goes in the address, or the page would change its layout under the moving slider.
    setQuery({ asOf: index < max ? dayFromNumber(first + index) : null, job });
  }

  return (
    <label class="slider">
      As of
      <input type="range" max={max} value={`${value}`} aria-valuetext={text} onInput={onInput} />
      <b aria-hidden="true">{text}</b>
    </label>
  );
}
