import type { VNode } from "preact";
import { addDays } from "../../../shared/calendar/day.js";
import { keyOfIssue } from "../../../shared/issue-key.js";
import { formatAmount, formatShortDay } from "../../../shared/report/wording.js";
import { changeName, changesBetween, lastWorkingDay, type WorkChange } from "../../../shared/sprint/changes.js";
import { isBlocked } from "../../../shared/sprint/open-work.js";
import { ChangeRow, changeKey } from "../changes.js";
import { DaysLeftFigure, DoneFigure } from "../figures.js";
import { Assignees, IssueLink } from "../issues.js";
import { useMilestone } from "../milestone-context.js";
import { PanelList } from "./panel-list.js";

const FIRST_CHANGES = 6;
const FIRST_BLOCKED = 2;

export function StandupPanel(): VNode {
  const { report } = useMilestone();
  const { today, upcoming } = report;
  const since = lastWorkingDay(report);
  const byName = new Map<string, WorkChange[]>();
  for (const change of changesBetween(report, since, today)) {
    const name = changeName(change, report);
    if (!byName.get(name)?.push(change)) byName.set(name, [change]);
  }
  // The rarest kinds come first, so that a day of many closes does not hide the one issue that was added.
  const groups = [...byName].sort(([, a], [, b]) => a.length - b.length);
  const blocked = upcoming.filter(isBlocked);

  return (
    <div class="panel">
      <dl class="figures">
        <DoneFigure />
        <DaysLeftFigure />
      </dl>
      <PanelList
        title={`Since ${addDays(since, 1) === today ? "yesterday" : formatShortDay(since)}`}
        summary={groups.map(([name, { length }]) => `${length} ${name}`).join(", ") || "nothing has changed"}
        items={groups.flatMap(([, changes]) => changes)}
        firstShown={FIRST_CHANGES}
      >
        {(change) => (
          <ChangeRow key={changeKey(change)} change={change}>
            <time>{change.date === today ? "Today" : formatShortDay(change.date).slice(0, -4)}</time>
          </ChangeRow>
        )}
      </PanelList>
      <PanelList
        title="Blocked"
        summary={blocked[0] ? formatAmount(blocked.length, "issues") : "nothing"}
        items={blocked}
        firstShown={FIRST_BLOCKED}
      >
        {(issue) => (
          <li key={keyOfIssue(issue)}>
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
