import type { VNode } from "preact";
import { formatAmount, formatDay } from "../../shared/report/wording.js";
import { NOBODY } from "../../shared/view/view.js";
import { useRouter } from "../routing/router.js";
import { useMilestone } from "./milestone-context.js";

/** The view's filters and what-ifs. */
export function FilterChips(): VNode {
  const { report, view } = useMilestone();
  const day = (date: string | null): string | null => date && formatDay(date, report.today);
  return (
    <>
      <FilterChip param="assignee" name="Assignee" value={view.assignee === NOBODY ? "nobody" : view.assignee} />
      <FilterChip param="label" name="Label" value={view.label} />
      <FilterChip param="asOf" name="As it stood on" value={view.asOf && formatDay(report.today)} />
      <FilterChip param="start" name="What-if start" value={day(view.start)} />
      <FilterChip param="due" name="What-if due date" value={day(view.due)} />
      <FilterChip
        param="without"
        name="What-if without"
        value={view.without[0] ? formatAmount(report.without.length, "issues") : null}
      />
    </>
  );
}

/** Shows a filter or what-if that has a value. Pressing it takes `param` out of the address. */
function FilterChip({ param, name, value }: { param: string; name: string; value: string | null }): VNode | null {
  const { setQuery } = useRouter();
  if (!value) return null;
  return (
    <button
      type="button"
      class="filter"
      aria-label={`Clear: ${name} ${value}`}
      onClick={() => setQuery({ [param]: null }, { push: true })}
    >
      {`${name} `}
      <b>{value}</b>
    </button>
  );
}
