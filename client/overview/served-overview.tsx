import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { formatNumber } from "../../shared/report/wording.js";
import { Button } from "../components/inputs.js";
import { readChoice } from "../routing/params.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { FilterBar } from "./filter-bar.js";
import { hasStatus, STATUS_FILTERS, type StatusFilter } from "./filters.js";
import { nounsFor, nounsOfRows } from "./names.js";
import { FIRST_SHOWN, OverviewTable, readOrder } from "./overview-table.js";
import { NO_REPOS, OtherRepos, OverviewHead } from "./parts.js";
import { countRows, isClosed, type Row, sortRows } from "./rows.js";
import { TroubleCard } from "./trouble-card.js";
import { type Selection, useSelection } from "./use-selection.js";
import { useServedRows } from "./use-served-rows.js";

const PAGE_SIZE = 100;
const FEW_REPOS = 5;
const SIGNED_IN_ADVICE =
  "If your account can open the repositories at GitHub, ask whoever runs this server whether they are listed and the " +
  "app is installed for them. With single sign-on, open the organisation at GitHub first, then sign in here again.";

interface Props {
  owner: string | undefined;
  /** Called if the browser should read the rows itself. */
  onFallBack(): void;
}

/** The overview that a server computes. Searching, sorting and filtering it cost no request. */
export function ServedOverview({ owner, onFallBack }: Props): VNode {
  const { now, repos, config } = useApp();
  const { query } = useRouter();
  const status = readChoice(query, "status", Object.keys(STATUS_FILTERS) as StatusFilter[]);
  const served = useServedRows(onFallBack);
  // On a small quota, a few charts can use the half that the server reads ahead with. A few repos need not wait an hour.
  const isHeldUp = served.overview?.errors.some(({ code }) => code === "bulk_paused");
  const isFew = repos.length <= FEW_REPOS && !`${repos}`.includes("*");
  useLayoutEffect(() => void (isHeldUp && isFew && onFallBack()), [isHeldUp, isFew]);
  const selection = useSelection(served, owner);
  const { rows, owners, banners, found, notes, isListing } = selection;
  const open = rows.filter((row) => !row.resting && !isClosed(row));
  const matching = sortRows(
    found.filter((row) => hasStatus(row, status, now)),
    readOrder(query),
  );
  const listed = matching.filter((row) => !row.resting);
  const resting = matching.filter((row) => row.resting);
  const summary = summaryOf(selection, matching.length, !served.overview && !!served.error);

  return (
    <>
      <OverviewHead owner={owner} status={summary} />
      {summary === NO_REPOS && config.login && <p class="muted">{SIGNED_IN_ADVICE}</p>}
      <div role="status">
        {banners.map((text) => (
          <p class="banner" key={text}>
            {text}
          </p>
        ))}
      </div>
      {open.length > 0 && (
        <TroubleCard
          rows={open}
          isListing={isListing}
          hasUnread={selection.hasListFailed || selection.unreadable.length > 0}
        />
      )}
      {(rows.length > 0 || query.has("search") || query.has("owner")) && (
        <div class="card">
          <FilterBar owners={owners} rows={found.filter((row) => !row.resting)} status={status} />
          {listed.length > 0 && <PagedTable rows={listed} selection={selection} />}
          {matching.length === 0 && !isListing && <p class="muted">{`No ${nounsOfRows(rows).plan} matches.`}</p>}
        </div>
      )}
      {resting.length > 0 && <Resting rows={resting} selection={selection} isAlone={listed.length === 0} />}
      <OtherRepos notes={notes} />
    </>
  );
}

/** A screen reader says this line whenever it changes, so it does not count the rows as they arrive. */
function summaryOf(selection: Selection, matches: number, hasFailed: boolean): string {
  const { rows, isListing, unreadable, hasClosed, notes, banners } = selection;
  if (hasFailed) return "Not loaded.";
  if (isListing) return "Loading…";
  if (selection.hasListFailed && rows.length === 0) return "Not loaded.";
  if (selection.owners.length + notes.length + banners.length === 0) return NO_REPOS;
  const count = countRows(rows, hasClosed);
  const resting = rows.filter((row) => row.resting).length;
  const whole = resting > 0 ? `${count}, ${formatNumber(resting)} of them dormant or archived` : count;
  const { source, sources } = nounsFor(unreadable);
  const repos = `${formatNumber(unreadable.length)} ${unreadable.length > 1 ? sources : source}`;
  const faults = unreadable.length > 0 ? `. ${repos} could not be read; see below.` : "";
  return (matches < rows.length ? `${formatNumber(matches)} of ${count}` : whole) + faults;
}

interface TableProps {
  rows: readonly Row[];
  selection: Selection;
}

function PagedTable({ rows, selection }: TableProps): VNode {
  // A new order or filter starts from the first rows again, as a browser takes a second to lay out a thousand.
  const address = String(useRouter().query);
  const [paging, setPaging] = useState({ address, count: FIRST_SHOWN });
  const count = paging.address === address ? paging.count : FIRST_SHOWN;
  return (
    <>
      <OverviewTable rows={rows.slice(0, count).map(selection.forDisplay)} sameTitle={selection.sameTitle} />
      {rows.length > FIRST_SHOWN && (
        <span class="more">
          <Button onClick={() => setPaging({ address, count: rows.length > count ? count + PAGE_SIZE : FIRST_SHOWN })}>
            {rows.length > count ? `Show more (${formatNumber(rows.length - count)})` : "Show fewer"}
          </Button>
        </span>
      )}
    </>
  );
}

/** Folded away unless there is nothing else to show. While it is folded, none of its rows counts as on screen. */
function Resting({ isAlone, ...table }: TableProps & { isAlone: boolean }): VNode {
  const [chosen, setChosen] = useState<boolean>();
  const isOpen = chosen ?? isAlone;
  return (
    <details
      class="card resting"
      open={isOpen}
      onToggle={({ currentTarget: { open } }) => open !== isOpen && setChosen(open)}
    >
      <summary>{`Dormant and archived (${formatNumber(table.rows.length)})`}</summary>
      {isOpen && <PagedTable {...table} />}
    </details>
  );
}
