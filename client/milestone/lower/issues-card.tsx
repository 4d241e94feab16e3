import type { VNode } from "preact";
import { keyOfIssue } from "../../../shared/issue-key.js";
import type { Issue } from "../../../shared/report/types.js";
import { ListCard } from "../../components/list-card.js";
import { labelColors } from "../../format/label-colors.js";
import { useRouter } from "../../routing/router.js";
import { IssueSize } from "../issue-size.js";
import { Assignees, IssueLink } from "../issues.js";
import { useMilestone } from "../milestone-context.js";

export function IssuesCard({
  title,
  issues,
  empty,
}: {
  title: string;
  issues: readonly Issue[];
  empty: string;
}): VNode {
  return (
    <ListCard title={title} items={issues} empty={empty}>
      {(issue) => <IssueRow key={keyOfIssue(issue)} issue={issue} />}
    </ListCard>
  );
}

function IssueRow({ issue }: { issue: Issue }): VNode {
  return (
    <li>
      <div class="grow">
        <IssueLink issue={issue} />
        <IssueStatus issue={issue} />
        <IssueLabels names={issue.labels} />
      </div>
      <Assignees issue={issue} />
      <IssueSize issue={issue} />
    </li>
  );
}

/** An open item's column on its project's board. */
export const IssueStatus = ({ issue: { state, status } }: { issue: Issue }): VNode | null =>
  state === "open" && status ? <bdi class="item-status">{status}</bdi> : null;

export const IssueLabels = ({ names }: { names: readonly string[] }): VNode[] =>
  names.map((name) => <LabelChip key={name} name={name} />);

/** Filters the page by a label. Size labels are left out, as the row gives the size. */
function LabelChip({ name }: { name: string }): VNode | null {
  const { view, report } = useMilestone();
  const { setQuery } = useRouter();
  const { color, size = null } = report.labels.find((label) => label.name === name) ?? {};
  if (size !== null) return null;
  const selected = view.label?.toLowerCase() === name.toLowerCase();
  return (
    <button
      type="button"
      class="label"
      style={labelColors(color)}
      aria-pressed={selected}
      onClick={() => setQuery({ label: selected ? null : name }, { push: true })}
    >
      {name}
    </button>
  );
}
