import type { ComponentChildren, VNode } from "preact";
import { formatChange } from "../../shared/report/wording.js";
import { changeName, issueOf, type WorkChange } from "../../shared/sprint/changes.js";
import { IssueLink } from "./issues.js";
import { useMilestone } from "./milestone-context.js";

export const changeKey = ({ date, repo, issue, kind }: WorkChange): string => `${date} ${repo}#${issue} ${kind}`;

/** `children` come first in the row, such as the change's date. */
export function ChangeRow({ change, children }: { change: WorkChange; children?: ComponentChildren }): VNode {
  const { report } = useMilestone();
  const issue = issueOf(change, report);
  return (
    <li>
      <span class="when">
        {children}
        <span class="kind">{changeName(change, report)}</span>
      </span>
      <div class="grow">{issue ? <IssueLink issue={issue} /> : `#${change.issue}`}</div>
      <span class="amount">{change.delta ? formatChange(change.delta) : 0}</span>
    </li>
  );
}
