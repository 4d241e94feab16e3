import type { VNode } from "preact";
import { formatDay, formatNumber } from "../../shared/report/wording.js";
import { Button } from "../components/inputs.js";
import { Meter } from "../components/status.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { worstByRepo } from "./filters.js";
import { nounsOfRows } from "./names.js";
import { RowStatus, WITHOUT_OVERVIEW_KEYS } from "./overview-table.js";
import { pathOf, progressOf, type Row } from "./rows.js";

const SHOWN = 6;

interface Props {
  /** The open plans that are not folded away. */
  rows: readonly Row[];
  isListing: boolean;
  /** Some owner, repo or project could not be read. */
  hasUnread: boolean;
}

/** Which teams need attention, and how much of that is known yet. */
export function TroubleCard({ rows, isListing, hasUnread }: Props): VNode {
  const { link, setQuery } = useRouter();
  const { now } = useApp();
  const worst = worstByRepo(rows, now);
  const teams = new Set(rows.map(({ repo }) => repo)).size;
  const read = rows.filter(({ figures, isEarlier }) => figures && !isEarlier).length;
  const isPartial = isListing || read < rows.length;
  const { source, sources } = nounsOfRows(rows);
  const count =
    teams === 1
      ? `This ${source} is`
      : `${formatNumber(worst.length)} of ${formatNumber(teams)} ${sources} ${worst.length === 1 ? "is" : "are"}`;
  const isUnsure = isPartial || hasUnread || rows.some(({ isWaiting }) => isWaiting);
  const allClear = isUnsure ? "No trouble found so far" : "Nothing is in trouble this week";
  const none = read > 0 ? allClear : "Not known yet who is in trouble";
  return (
    <section class="card trouble">
      <div class="toolbar">
        <div>
          <h2>{worst.length > 0 ? `${count} in trouble this week${isPartial ? ", so far" : ""}` : none}</h2>
          <p class="muted">In trouble means late or at risk, and due within two weeks or overdue.</p>
        </div>
        {isPartial && (
          <p class="muted reading">
            {`Today's figures for ${formatNumber(read)} of ${formatNumber(rows.length)}${isListing ? " or more" : ""} plans`}
            <Meter percent={(100 * read) / rows.length} />
          </p>
        )}
      </div>
      {worst.length > 0 && (
        <ul>
          {worst.slice(0, SHOWN).map((row) => (
            <li key={row.repo}>
              <a href={link(`/${pathOf(row)}`, WITHOUT_OVERVIEW_KEYS)}>
                <b>{row.repo}</b>
                <small>{describe(row, now)}</small>
              </a>
              <RowStatus row={row} />
            </li>
          ))}
        </ul>
      )}
      {worst.length > SHOWN && (
        <span class="more">
          <Button onClick={() => setQuery({ status: "trouble", sort: "status", reverse: null })}>
            List every plan in trouble
          </Button>
        </span>
      )}
    </section>
  );
}

function describe(row: Row, now: number): string {
  const { title, due } = row.milestone;
  const percent = progressOf(row);
  const done = percent === null ? "" : `${percent}% done, `;
  return `${title}: ${done}due ${formatDay(String(due), new Date(now).toISOString())}`;
}
