import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { formatAmount, formatDay, formatNumber } from "../../shared/report/wording.js";
import { capitalise } from "../../shared/words.js";
import { Button } from "../components/inputs.js";
import { Meter } from "../components/status.js";
import { readChoice, readFlag } from "../routing/params.js";
import { type QueryChanges, without } from "../routing/route.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { nounsOfRows, RepoName } from "./names.js";
import { isClosed, type Order, pathOf, progressOf, type Row, SORT_KEYS, type SortKey } from "./rows.js";
import { Sparkline } from "./sparkline.js";

/** Links to a milestone leave out the keys that only the overview reads. */
export const WITHOUT_OVERVIEW_KEYS: QueryChanges = without(["closed", "sort", "reverse", "search", "owner", "status"]);

export const FIRST_SHOWN = 40;

export const readOrder = (query: URLSearchParams): Order => ({
  sort: readChoice(query, "sort", SORT_KEYS),
  reversed: readFlag(query, "reverse"),
});

interface Props {
  rows: readonly Row[];
  /** The paths of the milestones that share a row's title, shown or not. */
  sameTitle(row: Row): string[];
}

export function OverviewTable({ rows, sameTitle }: Props): VNode {
  const { link } = useRouter();
  const today = new Date(useApp().now).toISOString().slice(0, 10);
  // What every link keeps of the address. Rows are not drawn again for a change to any other key.
  const linkKeys = link("/", WITHOUT_OVERVIEW_KEYS);
  const { plan, source } = nounsOfRows(rows);
  return (
    <table class="overview">
      <thead>
        <tr>
          <SortHeader column="milestone" name={capitalise(plan)} />
          <SortHeader column="repo" name={capitalise(source)} />
          <th class="trend" scope="col">
            Remaining
          </th>
          <SortHeader column="progress" name="Progress" />
          <SortHeader column="due" name="Due" />
          <SortHeader column="status" name="Status" />
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <MilestoneRow key={pathOf(row)} row={row} others={sameTitle(row)} today={today} linkKeys={linkKeys} />
        ))}
      </tbody>
    </table>
  );
}

function SortHeader({ column, name }: { column: SortKey; name: string }): VNode {
  const { query, setQuery } = useRouter();
  const { sort, reversed } = readOrder(query);
  const direction = column !== sort ? undefined : reversed ? "descending" : "ascending";
  return (
    <th scope="col" aria-sort={direction}>
      <Button onClick={() => setQuery({ sort: column, reverse: direction === "ascending" ? "1" : null })}>
        {name}
      </Button>
    </th>
  );
}

/** A status of an earlier day says so, and has no colour. */
export function RowStatus({ row: { figures, isEarlier } }: { row: Row }): VNode | null {
  if (!figures) return null;
  return isEarlier ? (
    <span class="status">{`was: ${figures.label}`}</span>
  ) : (
    <span class={`status ${figures.shownStatus}`}>{figures.label}</span>
  );
}

interface RowProps {
  row: Row;
  others: readonly string[];
  today: string;
  linkKeys: string;
}

function MilestoneRow({ row, others, today, linkKeys }: RowProps): VNode {
  const { link } = useRouter();
  const { repo, milestone, figures, note, resting, isEarlier, isWaiting } = row;
  const path = `/${pathOf(row)}`;
  // Preact passes over a node that it has seen before, which keeps a table of a thousand rows quick.
  return useMemo(() => {
    const percent = progressOf(row);
    return (
      <tr data-waiting={isWaiting ? repo : undefined}>
        <th scope="row">
          <a href={link(path, WITHOUT_OVERVIEW_KEYS)}>{milestone.title}</a>
          {(isClosed(row) || resting) && <small>{isClosed(row) ? "Closed" : resting}</small>}
          {others.length > 0 && (
            <small>
              <a class="combine" href={link(path, { with: `${others}`, ...WITHOUT_OVERVIEW_KEYS })}>
                {`View ${others.length + 1} repos as one`}
              </a>
            </small>
          )}
        </th>
        <td class="repo">
          <RepoName name={repo} />
        </td>
        <td class="trend">{figures && <Sparkline figures={figures} />}</td>
        <td class="progress">
          {percent !== null && `${percent}% `}
          <span class="muted">{countOf(row)}</span>
          {percent !== null && <Meter percent={percent} />}
        </td>
        <td class="due">{milestone.due && formatDay(milestone.due, today)}</td>
        <td class="outlook">
          <RowStatus row={row} />
          {figures && !isEarlier && <small>{figures.verdict}</small>}
          {note && <small class="remark">{note}</small>}
        </td>
      </tr>
    );
  }, [figures, note, resting, isEarlier, isWaiting, JSON.stringify([milestone, others, today, linkKeys])]);
}

function countOf({ figures, milestone: { openItems, closedItems = 0 } }: Row): string | undefined {
  if (figures) {
    const { progress, percent, unit } = figures;
    if (percent === null) return `${formatAmount(progress.done, unit)} done`;
    return `${formatNumber(progress.done)} of ${formatAmount(progress.scope, unit)}`;
  }
  return openItems === undefined ? undefined : `${closedItems} of ${formatAmount(closedItems + openItems, "items")}`;
}
