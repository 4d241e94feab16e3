import type { ComponentChildren, VNode } from "preact";
import { keyOfIssue, shortIssueName } from "../../../shared/issue-key.js";
import type { Issue, Person, Report } from "../../../shared/report/types.js";
import { personPercent } from "../../../shared/report/wording.js";
import { NOBODY } from "../../../shared/view/view.js";
import { Avatar } from "../../components/images.js";
import { ListCard } from "../../components/list-card.js";
import { useShowMore } from "../../components/show-more.js";
import { Meter } from "../../components/status.js";
import { webUrl } from "../../format/web-url.js";
import { useMilestone } from "../milestone-context.js";
import { PersonName } from "../person-name.js";

const FIRST_ISSUES_SHOWN = 7;

export function PeopleCard(): VNode {
  const { people } = useMilestone().report;
  return (
    <ListCard title="People" items={people} empty="Nobody has any work here.">
      {(person) => <PersonRow key={person.login ?? NOBODY} person={person} />}
    </ListCard>
  );
}

export const openIssuesOf = ({ login }: Person, { upcoming }: Report): Issue[] =>
  upcoming.filter(({ assignees }) => (login ? assignees.includes(login) : !assignees[0]));

function PersonRow({ person }: { person: Person }): VNode {
  const { report } = useMilestone();
  const [shown, showMore] = useShowMore(openIssuesOf(person, report), FIRST_ISSUES_SHOWN);
  return (
    <li class="person">
      <PersonSummary person={person}>
        <div class="theirs">
          {shown.map((issue) => (
            <a key={keyOfIssue(issue)} href={webUrl(issue.url)} title={issue.title}>
              {shortIssueName(issue, report.repo)}
            </a>
          ))}
          {showMore}
        </div>
      </PersonSummary>
    </li>
  );
}

/** A person's name and progress. `children` go under the name. */
export function PersonSummary({ person, children }: { person: Person; children?: ComponentChildren }): VNode {
  const { login, avatarUrl, open, closed, carriedOver, percent } = person;
  const { carryOverUnknown } = useMilestone().report;
  return (
    <>
      <Avatar login={login} url={avatarUrl} />
      <div class="grow">
        <PersonName login={login} />{" "}
        <span class="muted">{`${open} open, ${closed} closed${carriedOver ? `, ${carriedOver} carried over` : ""}`}</span>
        {children}
      </div>
      {!carryOverUnknown && (
        <>
          <Meter percent={percent} />
          <span class="amount">{`${personPercent(person)}%`}</span>
        </>
      )}
    </>
  );
}
