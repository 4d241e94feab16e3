import type { VNode } from "preact";
import { clamp } from "../../../shared/chart/numbers.js";
import { issueName, keyOfIssue, shortIssueName } from "../../../shared/issue-key.js";
import type { Issue, Report } from "../../../shared/report/types.js";
import { formatAmount, formatDay, formatNumber } from "../../../shared/report/wording.js";
import { type Candidate, type Suggestion, suggestMore } from "../../../shared/sprint/cut.js";
import { formatIssues } from "../../../shared/sprint/left-out.js";
import { formatOdds } from "../../../shared/words.js";
import { Button } from "../../components/inputs.js";
import { useShowMore } from "../../components/show-more.js";
import { useStyles } from "../../components/use-styles.js";
import { webUrl } from "../../format/web-url.js";
import styles from "../../styles/cut.css";
import { Figure } from "../figures.js";
import { IssueSize } from "../issue-size.js";
import { useMilestone } from "../milestone-context.js";
import { useCut } from "./use-cut.js";

const FIRST_SHOWN = 12;
/** More are shown at first where that shows the whole suggestion. */
const MOST_FIRST_SHOWN = 24;

const MOST_NAMED = 6;

export function CutPanel(): VNode {
  const { report, view } = useMilestone();
  const { whole, candidates, suggestion, setLeftOut, putAllBack } = useCut();
  const [shown, showMore] = useShowMore(
    candidates,
    clamp(suggestion?.issues.length ?? 0, FIRST_SHOWN, MOST_FIRST_SHOWN),
  );
  useStyles(styles);
  const leftOut = new Set(report.without.map(keyOfIssue));
  const toTick = suggestion ? suggestMore(report, candidates, suggestion) : [];
  const suggested = new Set(toTick);
  const names =
    toTick.length > MOST_NAMED ? "" : `: ${toTick.map((issue) => shortIssueName(issue, report.repo)).join(", ")}`;
  const cutCount = whole.totals.open - report.totals.open;

  return (
    <div class="panel cut">
      <dl class="figures">
        <OddsFigure report={report} whole={whole} />
        <Figure name="Left to do" value={formatNumber(report.totals.remaining)} suffix={report.unit}>
          <dd>
            {cutCount ? `${formatAmount(whole.totals.remaining, report.unit)} with no cut` : "Nothing is left out"}
          </dd>
        </Figure>
      </dl>
      <section aria-label="Suggestion">
        <p>{cutCount && suggestion ? adviceAfterTicks(report, toTick, names) : adviceOn(whole, suggestion)}</p>
        {toTick[0] && (
          <Button primary onClick={() => setLeftOut(toTick, true)}>
            {cutCount ? "Tick these too" : "Try this cut"}
          </Button>
        )}
        {view.without[0] && <Button onClick={putAllBack}>Put all back</Button>}
      </section>
      {candidates[0] && (
        <section class="choices" aria-label="Issues to leave out">
          <h2>
            Tick what to leave out <span class="muted">nothing changes on GitHub</span>
          </h2>
          <ul>
            {shown.map((candidate) => (
              <CandidateRow
                key={keyOfIssue(candidate.issue)}
                candidate={candidate}
                isSuggested={suggested.has(candidate.issue)}
                isLeftOut={leftOut.has(keyOfIssue(candidate.issue))}
                onChange={(checked) => setLeftOut(candidate.family, checked)}
              />
            ))}
          </ul>
          {showMore}
        </section>
      )}
    </div>
  );
}

function OddsFigure({ report, whole }: { report: Report; whole: Report }): VNode {
  const { milestone, today } = whole;
  const [odds, before] = [report, whole].map(({ forecast }) =>
    forecast?.onTime == null ? undefined : formatOdds(forecast.onTime),
  );
  const isWhatIf = report.totals.open < whole.totals.open;
  const name = milestone.due ? `Chance by ${formatDay(milestone.due, today)}` : "Chance";
  return (
    <Figure name={name} value={odds ?? "–"}>
      <dd>
        {!report.totals.open
          ? "Nothing is left to do"
          : !odds
            ? "No forecast"
            : isWhatIf
              ? `${before} with no cut`
              : "With no cut"}
      </dd>
    </Figure>
  );
}

function adviceAfterTicks(whatIf: Report, toTick: readonly Issue[], names: string): string {
  const ticked = `Leaving out ${formatIssues(whatIf.without, whatIf)}`;
  if (whatIf.totals.open === 0) return `${ticked} leaves nothing to do.`;
  if (whatIf.cut === 0) return `${ticked} is enough: the chance is 85% or more.`;
  return `${ticked} does not reach 85%.${toTick[0] ? ` Also tick ${formatIssues(toTick, whatIf)}${names}.` : ""}`;
}

/** The suggestion, or why there is none. */
function adviceOn(whole: Report, suggestion: Suggestion | null): string {
  const { milestone, today, totals, forecast, cut } = whole;
  if (suggestion) {
    const odds = formatOdds(suggestion.outcome.forecast?.onTime ?? 0).toLowerCase();
    return `Suggested: leave out ${formatIssues(suggestion.issues, whole)}. The chance is then ${odds}.`;
  }
  if (totals.open === 0) return "Nothing is open, so there is nothing to cut.";
  if (milestone.state === "closed") return "It is closed, so a cut changes no forecast.";
  if (!milestone.due) return "There is no due date to cut for. Set a what-if due date under the chart.";
  if (milestone.due < today) return "The due day has passed. Set a later what-if due date to see what would fit.";
  if (cut === 0) return "No cut is needed: the chance is 85% or more.";
  if (!forecast) return "With no forecast yet, no cut is suggested. Ticks still show what would be left.";
  if (whole.forecastNote?.code === "leans_on_whole")
    return "Clear the filter for a suggestion: these are the odds of the whole.";
  return "No cut short of all the open work reaches 85%. Ticks show how near one gets.";
}

/** A tick can lengthen the verdict by a line, which would move the list from under the pointer. */
function keepInPlace(element: Element): void {
  const { top } = element.getBoundingClientRect();
  requestAnimationFrame(() => scrollBy(0, element.getBoundingClientRect().top - top));
}

interface RowProps {
  candidate: Candidate;
  isSuggested: boolean;
  isLeftOut: boolean;
  onChange(checked: boolean): void;
}

function CandidateRow({ candidate, isSuggested, isLeftOut, onChange }: RowProps): VNode {
  const { issue, family, reasons, warnings } = candidate;
  const { report } = useMilestone();
  const remarks = [
    ...reasons,
    ...warnings.map((warning) => (reasons[0] ? `but ${warning}` : warning)),
    ...(isSuggested && !reasons[0]
      ? [warnings[0] ? "but easier cuts are not enough" : "not marked urgent or under way"]
      : []),
    ...(family[1] ? [`takes its ${formatAmount(family.length - 1, "sub-issues")} along`] : []),
    ...(issue.parent === null ? [] : [`part of ${issueName({ number: issue.parent })}`]),
    ...(issue.unsized ? ["no size"] : []),
  ];
  return (
    <li>
      <label class="check grow">
        <input
          type="checkbox"
          checked={isLeftOut}
          onChange={({ currentTarget: box }) => {
            keepInPlace(box);
            onChange(box.checked);
          }}
        />
        <span>
          <bdi>{issue.title}</bdi>
          <small>
            {isSuggested && <b>Suggested: </b>}
            {remarks.join(", ")}
          </small>
        </span>
      </label>
      <a class="muted" href={webUrl(issue.url)} title="Open on GitHub">
        {shortIssueName(issue, report.repo)}
      </a>
      <IssueSize issue={issue} />
    </li>
  );
}
