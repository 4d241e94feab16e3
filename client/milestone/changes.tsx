import type { ComponentChildren, VNode } from "preact";
import type { Change } from "../../shared/report/types.js";
import { formatChange, formatDay } from "../../shared/report/wording.js";
import { ListCard } from "../components/list-card.js";
import { IssueLink } from "./issues.js";
import { useMilestone } from "./milestone-context.js";

/** Anything that changed the remaining work: a scope change, or a close. */
export type WorkChange = Omit<Change, "kind"> & { kind: Change["kind"] | "closed" };

export const changeKey = ({ date, repo, issue, kind }: WorkChange): string => `${date} ${repo}#${issue} ${kind}`;

export function ChangesCard(): VNode {
  const { changes, today } = useMilestone().report;
  // With a year on all dates or on none, the columns line up.
  const withYear = changes.some(({ date }) => date.slice(0, 4) !== today.slice(0, 4));
  return (
    <ListCard title="Scope changes" items={[...changes].reverse()} empty="The scope has not changed.">
      {(change) => (
        <ChangeRow key={changeKey(change)} change={change}>
          <time class={withYear ? "long" : undefined} dateTime={change.date}>
            {formatDay(change.date, withYear ? undefined : today)}
          </time>
        </ChangeRow>
      )}
    </ListCard>
  );
}

/** `children` come first in the row, such as the change's date. */
export function ChangeRow({ change, children }: { change: WorkChange; children?: ComponentChildren }): VNode {
  const { issues } = useMilestone().report;
  const issue = issues.find(({ number, repo }) => number === change.issue && repo === change.repo);
  return (
    <li>
      <span class="when">
        {children}
        <span class="kind">{change.kind}</span>
      </span>
      <div class="grow">{issue ? <IssueLink issue={issue} /> : `#${change.issue}`}</div>
      <span class="amount">{change.delta ? formatChange(change.delta) : 0}</span>
    </li>
  );
}
