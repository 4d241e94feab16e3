import type { VNode } from "preact";
import { addDays } from "../../../shared/calendar/day.js";
import type { Issue } from "../../../shared/report/types.js";
import { formatAmount, formatFullDay } from "../../../shared/report/wording.js";
import { changesBetween, lastWorkingDay } from "../../../shared/sprint/changes.js";
import { daysInSprint, isBlocked } from "../../../shared/sprint/open-work.js";
import { NOBODY } from "../../../shared/view/view.js";
import { ListCard } from "../../components/list-card.js";
import { useShowMore } from "../../components/show-more.js";
import { ChangeRow, ChangesCard, changeKey, changeName } from "../changes.js";
import { DaysLeftFigure, DoneFigure } from "../figures.js";
import { Assignees, IssueLabels, IssueLink, IssueSize, issueKey } from "../issues.js";
import { useMilestone } from "../milestone-context.js";
import { openIssuesOf, PersonSummary } from "../people.js";
import { PanelList } from "./panel-list.js";

const FIRST_CHANGES = 6;
const FIRST_BLOCKED = 2;
const FIRST_PEOPLE = 12;
const FIRST_OF_PERSON = 3;

/** The day and month, without the year. */
const shortDay = (day: string): string => formatFullDay(day).slice(0, -5);

export function Panel(): VNode {
  const { report } = useMilestone();
  const { today, upcoming } = report;
  const since = lastWorkingDay(report);
  const changes = changesBetween(report, since, today);
  const counts = new Map<string, number>();
  for (const change of changes) {
    const name = changeName(change, report);
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const blocked = upcoming.filter(isBlocked);

  return (
    <div class="panel">
      <dl class="figures">
        <DoneFigure />
        <DaysLeftFigure />
      </dl>
      <PanelList
        title={`Since ${addDays(since, 1) === today ? "yesterday" : shortDay(since)}`}
        summary={[...counts].map(([name, count]) => `${count} ${name}`).join(", ") || "nothing has changed"}
        items={changes}
        firstShown={FIRST_CHANGES}
      >
        {(change) => <ChangeRow key={changeKey(change)} change={change} />}
      </PanelList>
      <PanelList
        title="Blocked"
        summary={blocked[0] ? formatAmount(blocked.length, "issues") : "nothing"}
        items={blocked}
        firstShown={FIRST_BLOCKED}
      >
        {(issue) => (
          <li key={issueKey(issue)}>
            <div class="grow">
              <IssueLink issue={issue} />
            </div>
            <Assignees issue={issue} />
          </li>
        )}
      </PanelList>
    </div>
  );
}

export function Cards(): VNode {
  const { report } = useMilestone();
  return (
    <>
      <div class="cards team">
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
      </div>
      <div class="cards">
        <ChangesCard />
      </div>
    </>
  );
}

/** One person's, with what is blocked first. */
function OpenIssues({ issues }: { issues: readonly Issue[] }): VNode {
  const { report } = useMilestone();
  const inOrder = [...new Set([...issues.filter(isBlocked), ...issues])];
  const [shown, showMore] = useShowMore(inOrder, FIRST_OF_PERSON);
  return (
    <>
      <ul>
        {shown.map((issue) => {
          const { blockedBy, timesCarried } = issue;
          const days = daysInSprint(issue, report);
          return (
            <li key={issueKey(issue)}>
              <div class="grow">
                {isBlocked(issue) && <b class="status late">{blockedBy ? `blocked by ${blockedBy}` : "blocked"}</b>}
                <IssueLink issue={issue} />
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
