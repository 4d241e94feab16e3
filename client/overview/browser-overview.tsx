import type { VNode } from "preact";
import { useShowMore } from "../components/show-more.js";
import { readFlag } from "../routing/params.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { FIRST_SHOWN, OverviewTable, readOrder } from "./overview-table.js";
import { NO_REPOS, OtherRepos, OverviewHead } from "./parts.js";
import { countRows, isClosed, sameTitleFinder, sortRows } from "./rows.js";
import { useBrowserRows } from "./use-browser-rows.js";

/** The overview that the browser reads repo by repo: in a static site, and where a server cannot give its own. */
export function BrowserOverview({ owner }: { owner: string | undefined }): VNode {
  const { repos } = useApp();
  const { query } = useRouter();
  const showClosed = readFlag(query, "closed");
  const order = readOrder(query);

  const { rows, notes, loading, withFigures } = useBrowserRows(owner ? [`${owner}/*`] : repos, showClosed);
  const listed = rows.filter((row) => showClosed || !isClosed(row));
  // Only the rows that are shown are loaded, unless the order depends on them all.
  const sortsByFigures = order.sort === "status" || order.sort === "progress";
  const [shown, showMore] = useShowMore(
    sortRows(sortsByFigures ? listed.map(withFigures) : listed, order),
    FIRST_SHOWN,
  );
  const count = countRows(listed, showClosed);

  return (
    <>
      <OverviewHead owner={owner} status={!owner && repos.length === 0 ? NO_REPOS : loading ? "Loading…" : count} />
      {shown.length > 0 && (
        <div class="card">
          <OverviewTable rows={shown.map(withFigures)} sameTitle={sameTitleFinder(rows)} />
          {showMore}
        </div>
      )}
      <OtherRepos notes={notes} />
    </>
  );
}
