import type { VNode } from "preact";
import type { Person } from "../../shared/report/types.js";
import { personPercent } from "../../shared/report/wording.js";
import { NOBODY } from "../../shared/view/view.js";
import { Avatar } from "../components/images.js";
import { ListCard } from "../components/list-card.js";
import { useShowMore } from "../components/show-more.js";
import { Meter } from "../components/status.js";
import { webUrl } from "../format/web-url.js";
import { useRouter } from "../routing/router.js";
import { issueKey, issueName } from "./issues.js";
import { useMilestone } from "./milestone-context.js";

const FIRST_ISSUES_SHOWN = 7;

export function PeopleCard(): VNode {
  const { people } = useMilestone().report;
  return (
    <ListCard title="People" items={people} empty="Nobody has any work here.">
      {(person) => <PersonRow key={person.login ?? NOBODY} person={person} />}
    </ListCard>
  );
}

function PersonRow({ person }: { person: Person }): VNode {
  const { login, avatarUrl, open, closed, carriedOver, percent } = person;
  const { view, report, targets } = useMilestone();
  const { setQuery } = useRouter();
  const assignee = login ?? NOBODY;
  const selected = view.assignee?.toLowerCase() === assignee.toLowerCase();
  const issues = report.upcoming.filter(({ assignees }) => (login ? assignees.includes(login) : !assignees[0]));
  const [shown, showMore] = useShowMore(issues, FIRST_ISSUES_SHOWN);
  const toggleFilter = (): void => setQuery({ assignee: selected ? null : assignee }, { push: true });

  return (
    <li class="person">
      <Avatar login={login} url={avatarUrl} />
      <div class="grow">
        <button type="button" class="name" aria-pressed={selected} onClick={toggleFilter}>
          {login ?? "Unassigned"}
        </button>{" "}
        <span class="muted">{`${open} open, ${closed} closed${carriedOver ? `, ${carriedOver} carried over` : ""}`}</span>
        <div class="theirs">
          {shown.map((issue) => (
            <a key={issueKey(issue)} href={webUrl(issue.url)} title={issue.title}>
              {issueName(issue, targets)}
            </a>
          ))}
          {showMore}
        </div>
      </div>
      <Meter percent={percent} />
      <span class="amount">{`${personPercent(person)}%`}</span>
    </li>
  );
}
