import type { VNode } from "preact";
import type { Issue } from "../../shared/report/types.js";
import { Avatar } from "../components/images.js";
import type { Targets } from "../data/source.js";
import { webUrl } from "../format/web-url.js";
import { useMilestone } from "./milestone-context.js";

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
