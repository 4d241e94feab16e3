import type { VNode } from "preact";
import { keyOfIssue } from "../../../shared/issue-key.js";
import type { Issue, Report } from "../../../shared/report/types.js";
import { formatAmount, formatNumber } from "../../../shared/report/wording.js";
import { loadSentence, loadVerdict, planChanges } from "../../../shared/sprint/plan.js";
import { NOBODY } from "../../../shared/view/view.js";
import { Avatar } from "../../components/images.js";
import { Meter } from "../../components/status.js";
import { useStyles } from "../../components/use-styles.js";
import styles from "../../styles/planning.css";
import { IssueLink } from "../issues.js";
import { useMilestone } from "../milestone-context.js";
import { PersonName } from "../person-name.js";
import { LeftOutNotes } from "./left-out-notes.js";
import { PanelList } from "./panel-list.js";
import { usePlan } from "./use-plan.js";

const FIRST_ISSUES = 2;
const FIRST_PEOPLE = 6;

export function PlanningPanel(): VNode {
  const { report, snapshot } = useMilestone();
  const { unit } = report;
  const plan = usePlan();
  const { carriedIn, unsized, sizedLater, loads } = plan;
  const changes = planChanges(report, plan);
  useStyles(styles);
  const heaviest = Math.max(...loads.map(({ amount }) => amount), 1e-6);
  const carried = carriedIn.reduce((total, issue) => total + (issue.review?.amount ?? issue.weight), 0);
  const inPoints = unit === "points" ? `, ${formatAmount(carried, unit)}` : "";
  const unplanned = carriedIn.filter((issue) => !plan.issues.includes(issue));
  const outside = unplanned[0] ? `; ${unplanned.length} not in the first day's plan` : "";
  const { previous } = report.milestone;
  const isAwaited = previous && !report.velocity.sprints.some(({ title }) => title === previous.title);
  const noneCarried =
    isAwaited && report.milestone.start > report.today ? `nothing yet, as ${previous.title} has not ended` : "nothing";

  return (
    <div class="panel planning">
      <LeftOutNotes />
      <section aria-label="Load">
        <h2>{loadSentence(report)}</h2>
        <LoadGauge report={report} />
        <p>{snapshot.history.loading ? "Reading earlier sprints…" : loadVerdict(report)}</p>
        {changes && <p>{changes}</p>}
      </section>
      <PanelList
        title="Carried in"
        summary={carriedIn[0] ? formatAmount(carriedIn.length, "issues") + inPoints + outside : noneCarried}
        items={carriedIn}
        firstShown={FIRST_ISSUES}
      >
        {(issue) => (
          <Row
            key={keyOfIssue(issue)}
            issue={issue}
            remark={`moved ${issue.timesCarried > 1 ? `${issue.timesCarried} times` : "once"}${unplanned.includes(issue) ? ", not in the plan" : ""}`}
          />
        )}
      </PanelList>
      <PanelList
        title="No size"
        summary={unsizedSummary(unsized, sizedLater.issues.length, report)}
        items={[...(unsized ?? []), ...sizedLater.issues]}
        firstShown={FIRST_ISSUES}
      >
        {(issue) => (
          <Row
            key={keyOfIssue(issue)}
            issue={issue}
            remark={sizedLater.issues.includes(issue) ? "sized later" : undefined}
          />
        )}
      </PanelList>
      <div class="loads">
        <PanelList title="Load by person" summary={`in ${unit}`} items={loads} firstShown={FIRST_PEOPLE}>
          {({ login, amount, issues }) => (
            <li key={login ?? NOBODY} title={formatAmount(issues, "issues")}>
              <Avatar login={login} url={snapshot.people.find((person) => person.login === login)?.avatarUrl} />
              <div class="grow">
                <PersonName login={login} />
                <Meter percent={(100 * amount) / heaviest} />
              </div>
              <span class="amount">{formatNumber(amount)}</span>
            </li>
          )}
        </PanelList>
      </div>
    </div>
  );
}

function unsizedSummary(unsized: readonly Issue[] | null, sizedLater: number, { unit }: Report): string {
  if (!unsized) return "no issue has one, so each counts as 1";
  const isMissing = unit === "points" && unsized.some(({ weight }) => weight === 0);
  const now = unsized[0] ? formatAmount(unsized.length, "issues") + (isMissing ? ", on top of the load" : "") : "";
  if (sizedLater === 0) return now || "nothing";
  return now
    ? `${now}; ${sizedLater} more on the first day`
    : `${formatAmount(sizedLater, "issues")} on the first day, none now`;
}

function Row({ issue, remark }: { issue: Issue; remark?: string }): VNode {
  return (
    <li>
      <div class="grow">
        <IssueLink issue={issue} />
      </div>
      <small class="age">{remark}</small>
    </li>
  );
}

/** The load as a bar across the usual range. The sentence above it gives the same figures. */
function LoadGauge({ report: { review, velocity } }: { report: Report }): VNode | null {
  if (!velocity.usual) return null;
  const { low, high } = velocity.usual;
  const share = (amount: number): string => `${(100 * amount) / (1.1 * Math.max(review.committed, high) || 1)}%`;
  return (
    <div
      class="gauge"
      aria-hidden="true"
      style={{ "--load": share(review.committed), "--low": share(low), "--high": share(high) }}
    >
      <small>usual</small>
    </div>
  );
}
