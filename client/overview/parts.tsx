// What both kinds of overview have around their table.
import type { VNode } from "preact";
import { Checkbox } from "../components/inputs.js";
import { useShowMore } from "../components/show-more.js";
import { readFlag } from "../routing/params.js";
import { useRouter } from "../routing/router.js";
import { nounsFor } from "./names.js";
import { WITHOUT_OVERVIEW_KEYS } from "./overview-table.js";
import type { RepoNote } from "./rows.js";

const FIRST_NOTES = 10;

export const NO_REPOS = "No repository is open to you here.";

export function OverviewHead({ owner, status }: { owner: string | undefined; status: string }): VNode {
  const { query, setQuery } = useRouter();
  return (
    <div class="toolbar overview-head">
      <div>
        <h1 class="verdict">{owner ?? "Overview"}</h1>
        <p class="advice" role="status">
          {status}
        </p>
      </div>
      <Checkbox checked={readFlag(query, "closed")} onChange={(on) => setQuery({ closed: on ? "1" : null })}>
        Show closed milestones
      </Checkbox>
    </div>
  );
}

export function OtherRepos({ notes }: { notes: readonly RepoNote[] }): VNode | null {
  const { link } = useRouter();
  const [shown, showMore] = useShowMore(notes, FIRST_NOTES);
  if (notes.length === 0) return null;
  return (
    <section class="card asides">
      <h2>{`Other ${nounsFor(notes.map(({ name }) => name)).sources}`}</h2>
      <ul>
        {shown.map(({ name, text, linked }) => (
          <li key={name}>
            <a href={linked ? link(`/${name}`, WITHOUT_OVERVIEW_KEYS) : undefined}>{name}</a>
            <span class="muted grow">{text}</span>
          </li>
        ))}
      </ul>
      {showMore}
    </section>
  );
}
