import type { VNode } from "preact";
import type { Issue } from "../../shared/report/types.js";
import { formatAmount } from "../../shared/report/wording.js";
import { Avatar } from "../components/images.js";
import { ListCard } from "../components/list-card.js";
import type { Targets } from "../data/source.js";
import { labelColors } from "../format/label-colors.js";
import { webUrl } from "../format/web-url.js";
import { useRouter } from "../routing/router.js";
import { useMilestone } from "./milestone-context.js";

export const issueKey = ({ repo, number }: Issue): string => `${repo}#${number}`;

/** `#12`, or `api#12` where the page shows several repos. */
export const issueName = ({ repo, number }: Issue, targets: Targets): string =>
  `${targets.length > 1 ? repo.replace(/.*\//, "") : ""}#${number}`;

export function IssueLink({ issue }: { issue: Issue }): VNode {
  const { targets } = useMilestone();
  return (
    <a href={webUrl(issue.url)}>
      <span class="muted">{issueName(issue, targets)}</span>
      {` ${issue.title}`}
    </a>
  );
}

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
      {(issue) => <IssueRow key={issueKey(issue)} issue={issue} />}
    </ListCard>
  );
}

function IssueRow({ issue }: { issue: Issue }): VNode {
  return (
    <li>
      <div class="grow">
        <IssueLink issue={issue} />
        <IssueLabels names={issue.labels} />
      </div>
      <Assignees issue={issue} />
      <IssueSize issue={issue} />
    </li>
  );
}

export function Assignees({ issue }: { issue: Issue }): VNode {
  const { people } = useMilestone().report;
  return (
    <span class="avatars">
      {issue.assignees.map((login) => (
        <Avatar key={login} login={login} url={people.find((person) => person.login === login)?.avatarUrl} />
      ))}
    </span>
  );
}

export function IssueSize({ issue: { size } }: { issue: Issue }): VNode | null {
  return size === null ? null : <span class="amount" title={formatAmount(size, "points")}>{`${size} pt`}</span>;
}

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
