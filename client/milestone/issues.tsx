import type { VNode } from "preact";
import { shortIssueName } from "../../shared/issue-key.js";
import type { Issue } from "../../shared/report/types.js";
import { Avatar } from "../components/images.js";
import { webUrl } from "../format/web-url.js";
import { useMilestone } from "./milestone-context.js";

export function IssueLink({ issue }: { issue: Issue }): VNode {
  const { repo } = useMilestone().report;
  return (
    <a href={webUrl(issue.url)}>
      <span class="muted">{shortIssueName(issue, repo)}</span>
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
