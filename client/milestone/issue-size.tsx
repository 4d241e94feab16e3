import type { VNode } from "preact";
import type { Issue } from "../../shared/report/types.js";
import { formatAmount, formatNumber } from "../../shared/report/wording.js";
import { useMilestone } from "./milestone-context.js";

/** A parent counts only for what its sub-issues leave of its size, so that a list adds up to the totals. */
export function IssueSize({ issue: { size, weight } }: { issue: Issue }): VNode | null {
  const { unit } = useMilestone().report;
  if (size === null) return null;
  const own = unit === "points" ? weight : size;
  return (
    <span class="amount" title={formatAmount(own, "points")}>
      {`${formatNumber(own)} pt`}
      {own < size && <small style="display:block">{` ${formatNumber(size)} with sub-issues`}</small>}
    </span>
  );
}
