import type { VNode } from "preact";
import { formatAmount, formatDay, formatNumber } from "../../shared/report/wording.js";
import { ChartView } from "../components/chart-view.js";
import { Button } from "../components/inputs.js";
import { Meter, StatusPill } from "../components/status.js";
import { without } from "../routing/route.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { pathOf, progressOf, type Row, type SortKey, withSameTitle } from "./rows.js";

/** Links to a milestone leave out the keys that only the overview reads. */
const WITHOUT_OVERVIEW_KEYS = without(["closed", "sort", "reverse"]);

interface Order {
  sort: SortKey;
  reversed: boolean;
}

/** `allRows` includes those that are not shown, as a row links to the milestones that share its title. */
export function OverviewTable({
  rows,
  allRows,
  ...order
}: Order & { rows: readonly Row[]; allRows: readonly Row[] }): VNode {
  return (
    <table class="overview">
      <thead>
        <tr>
          <SortHeader column="milestone" name="Milestone" {...order} />
          <SortHeader column="repo" name="Repository" {...order} />
          <th class="trend" scope="col">
            Remaining
          </th>
          <SortHeader column="progress" name="Progress" {...order} />
          <SortHeader column="due" name="Due" {...order} />
          <SortHeader column="status" name="Status" {...order} />
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <MilestoneRow key={pathOf(row)} row={row} sameTitle={withSameTitle(row, allRows)} />
        ))}
      </tbody>
    </table>
  );
}

function SortHeader({ column, name, sort, reversed }: Order & { column: SortKey; name: string }): VNode {
  const { setQuery } = useRouter();
  const direction = column !== sort ? undefined : reversed ? "descending" : "ascending";
  return (
    <th scope="col" aria-sort={direction}>
      <Button onClick={() => setQuery({ sort: column, reverse: direction === "ascending" ? "1" : null })}>
        {name}
      </Button>
    </th>
  );
}

function MilestoneRow({ row, sameTitle }: { row: Row; sameTitle: readonly Row[] }): VNode {
  const { now } = useApp();
  const { link } = useRouter();
  const { repo, milestone, report, note } = row;
  const path = `/${pathOf(row)}`;
  const percent = progressOf(row);
  const count = report
    ? `${formatNumber(report.progress.done)} of ${formatAmount(report.progress.scope, report.unit)}`
    : `${milestone.closedItems} of ${formatAmount(milestone.closedItems + milestone.openItems, "items")}`;

  return (
    <tr>
      <th scope="row">
        <a href={link(path, WITHOUT_OVERVIEW_KEYS)}>{milestone.title}</a>
        {milestone.state === "closed" && <small>Closed</small>}
        {sameTitle.length > 0 && (
          <small>
            <a class="combine" href={link(path, { with: `${sameTitle.map(pathOf)}`, ...WITHOUT_OVERVIEW_KEYS })}>
              {`View ${sameTitle.length + 1} repos as one`}
            </a>
          </small>
        )}
      </th>
      <td class="repo">{repo}</td>
      <td class="trend">{report && <ChartView class="sparkline" type="sparkline" report={report} />}</td>
      <td class="progress">
        {`${percent}% `}
        <span class="muted">{count}</span>
        <Meter percent={percent} />
      </td>
      <td class="due">{milestone.due && formatDay(milestone.due, new Date(now).toISOString())}</td>
      <td class="outlook">
        {report && <StatusPill report={report} />}
        {report && <small>{report.verdict}</small>}
        {note && <small class="remark">{note}</small>}
      </td>
    </tr>
  );
}
