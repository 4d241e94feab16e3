import type { VNode } from "preact";
import { formatAmount } from "../../shared/report/wording.js";
import { Checkbox } from "../components/inputs.js";
import { useShowMore } from "../components/show-more.js";
import { useStyles } from "../components/use-styles.js";
import { readChoice, readFlag } from "../routing/params.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { useTitle } from "../state/use-title.js";
import styles from "../styles/overview.css";
import { OverviewTable } from "./overview-table.js";
import { SORT_KEYS, sortRows } from "./rows.js";
import { type RepoNote, useOverview } from "./use-overview.js";

const FIRST_SHOWN = 40;

/** Every milestone of the repos on offer, or of one owner's. */
export function OverviewScreen({ owner }: { owner: string | undefined }): VNode {
  const { repos } = useApp();
  const { query, setQuery } = useRouter();
  const showClosed = readFlag(query, "closed");
  const sort = readChoice(query, "sort", SORT_KEYS);
  const reversed = readFlag(query, "reverse");
  const title = owner ?? "Overview";
  useStyles(styles);
  useTitle(title);

  const { rows, notes, loading, withReport } = useOverview(owner, showClosed);
  const listed = rows.filter(({ milestone }) => showClosed || milestone.state === "open");
  // Only the rows that are shown are loaded, unless the order depends on them all.
  const sortsByReport = sort === "status" || sort === "progress";
  const sorted = sortRows(sortsByReport ? listed.map(withReport) : listed, sort, reversed);
  const [shown, showMore] = useShowMore(sorted, FIRST_SHOWN);
  const count = formatAmount(listed.length, showClosed ? "milestones" : "open milestones");
  const status = !owner && repos.length === 0 ? "No repository is open to you here." : loading ? "Loading…" : count;

  return (
    <>
      <div class="toolbar overview-head">
        <div>
          <h1 class="verdict">{title}</h1>
          <p class="advice" role="status">
            {status}
          </p>
        </div>
        <Checkbox checked={showClosed} onChange={(on) => setQuery({ closed: on ? "1" : null })}>
          Show closed milestones
        </Checkbox>
      </div>
      {shown.length > 0 && (
        <div class="card">
          <OverviewTable rows={shown.map(withReport)} allRows={rows} sort={sort} reversed={reversed} />
          {showMore}
        </div>
      )}
      {notes.length > 0 && <OtherRepos notes={notes} />}
    </>
  );
}

function OtherRepos({ notes }: { notes: readonly RepoNote[] }): VNode {
  const { link } = useRouter();
  return (
    <section class="card asides">
      <h2>Other repositories</h2>
      <ul>
        {notes.map(({ name, text, linked }) => (
          <li key={name}>
            <a href={linked ? link(`/${name}`) : undefined}>{name}</a>
            <span class="muted grow">{text}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}
