import type { VNode } from "preact";
import { keyOfIssue } from "../../../shared/issue-key.js";
import type { Issue } from "../../../shared/report/types.js";
import { formatAmount } from "../../../shared/report/wording.js";
import { daysInSprint, isBlocked } from "../../../shared/sprint/open-work.js";
import { NOBODY } from "../../../shared/view/view.js";
import { ListCard } from "../../components/list-card.js";
import { useShowMore } from "../../components/show-more.js";
import { IssueSize } from "../issue-size.js";
import { IssueLink } from "../issues.js";
import { useMilestone } from "../milestone-context.js";
import { IssueLabels, IssueStatus } from "./issues-card.js";
import { openIssuesOf, PersonSummary } from "./people.js";

const FIRST_PEOPLE = 12;
const FIRST_OF_PERSON = 3;

/** Each person's progress and open issues, to go round at a stand-up. */
export function OpenWorkCard(): VNode {
  const { report } = useMilestone();
  return (
    <ListCard title="People" items={report.people} firstShown={FIRST_PEOPLE} empty="Nobody has any work here.">
      {(person) => (
        <li key={person.login ?? NOBODY}>
          <div class="person">
            <PersonSummary person={person} />
          </div>
          <OpenIssues issues={openIssuesOf(person, report)} />
        </li>
      )}
    </ListCard>
  );
}

/** One person's, with what is blocked first. */
function OpenIssues({ issues }: { issues: readonly Issue[] }): VNode {
  const { report } = useMilestone();
  const inOrder = [...new Set([...issues.filter(isBlocked), ...issues])];
  const [shown, showMore] = useShowMore(inOrder, FIRST_OF_PERSON);
  return (
    <>
      <ul style={{ "--all": issues.length, "--shown": shown.length }}>
        {shown.map((issue) => {
          const { blockedBy, timesCarried } = issue;
          const days = daysInSprint(issue, report);
          return (
            <li key={keyOfIssue(issue)}>
              <div class="grow">
                {isBlocked(issue) && <b class="status late">{blockedBy ? `blocked by ${blockedBy}` : "blocked"}</b>}
                <IssueLink issue={issue} />
                <IssueStatus issue={issue} />
                <IssueLabels names={issue.labels.filter((name) => name !== "blocked")} />
              </div>
              <small class="age">
                {days ? formatAmount(days, "days") : "new"}
                <span class="more">
                  {days > 0 && " in sprint"}
                  {timesCarried > 0 && `, carried ${timesCarried}×`}
                </span>
              </small>
              <IssueSize issue={issue} />
            </li>
          );
        })}
      </ul>
      {showMore}
    </>
  );
}
