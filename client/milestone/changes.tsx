import type { ComponentChildren, VNode } from "preact";
import type { Issue, Report } from "../../shared/report/types.js";
import { formatChange } from "../../shared/report/wording.js";
import type { WorkChange } from "../../shared/sprint/changes.js";
import { IssueLink } from "./issues.js";
import { useMilestone } from "./milestone-context.js";

export const changeKey = ({ date, repo, issue, kind }: WorkChange): string => `${date} ${repo}#${issue} ${kind}`;

const issueOf = (change: WorkChange, { issues }: Report): Issue | undefined =>
  issues.find(({ number, repo }) => number === change.issue && repo === change.repo);

/** Its kind, but an issue's last leaving is called carry-over if that is what it was. */
export function changeName(change: WorkChange, report: Report): string {
  const issue = change.kind === "removed" ? issueOf(change, report) : undefined;
  return issue?.review?.outcome === "carriedOver" && change.date >= issue.joined ? "carried over" : change.kind;
}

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
