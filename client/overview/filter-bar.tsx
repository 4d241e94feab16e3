import type { VNode } from "preact";
import { formatNumber } from "../../shared/report/wording.js";
import { ToggleGroup } from "../components/inputs.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { hasStatus, STATUS_FILTERS, type StatusFilter } from "./filters.js";
import type { Row } from "./rows.js";

interface Props {
  /** In lower case. With only one there is no choice to offer. */
  owners: readonly string[];
  /** The rows that the buttons count. */
  rows: readonly Row[];
  status: StatusFilter;
}

/** Search, owner and status. Each is a key of the address, so a filtered overview can be linked to. */
export function FilterBar({ owners, rows, status }: Props): VNode {
  const { query, setQuery } = useRouter();
  const { now } = useApp();
  const owner = query.get("owner")?.toLowerCase() ?? "";
  const options = Object.entries(STATUS_FILTERS).flatMap(([filter, name]) => {
    const { length } = rows.filter((row) => hasStatus(row, filter as StatusFilter, now));
    return length > 0 || filter === status || filter === "all" ? [[filter, `${name} ${formatNumber(length)}`]] : [];
  });
  return (
    <div class="overview-filters" role="search">
      <input
        type="search"
        aria-label="Search by title or name"
        placeholder="Search"
        value={query.get("search") ?? ""}
        onInput={({ currentTarget }) => setQuery({ search: currentTarget.value || null })}
      />
      {(owners.length > 1 || owner) && (
        <select
          aria-label="Owner"
          value={owner}
          onChange={({ currentTarget }) => setQuery({ owner: currentTarget.value || null })}
        >
          {[...new Set(["", ...owners, owner])].map((each) => (
            <option key={each} value={each}>
              {each || "All owners"}
            </option>
          ))}
        </select>
      )}
      <ToggleGroup<StatusFilter>
        label="Status"
        options={Object.fromEntries(options)}
        value={status}
        onChange={(value) => setQuery({ status: value === "all" ? null : value })}
      />
    </div>
  );
}
