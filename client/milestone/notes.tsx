import type { VNode } from "preact";
import type { Report } from "../../shared/report/types.js";
import { formatDay } from "../../shared/report/wording.js";
import type { Warning } from "../../shared/snapshot/types.js";
import { ago } from "../format/age.js";
import { errorMessage } from "../format/error-message.js";
import { formatInstant } from "../format/instant.js";
import { useApp } from "../state/app-context.js";
import { useMilestone } from "./milestone-context.js";
import { useChipsAndFixes } from "./use-chips-and-fixes.js";
import { useSizeHint } from "./use-size-hint.js";

const PULL_REQUESTS_LEFT_OUT = "pull_requests_left_out";

/** What a reader must know before trusting the chart: that it is stale, or that history is still being read. */
export function DataBanners({ error }: { error: unknown }): VNode {
  const { now } = useApp();
  const { stale, history, fetchedAt } = useMilestone().snapshot;
  return (
    <div class="alerts" role="status">
      {(stale || !!error) && (
        <p class="banner">
          <b>{`Stale: last updated ${ago(now - Date.parse(fetchedAt))}. `}</b>
          {error ? errorMessage(error) : "Waiting for GitHub."}
        </p>
      )}
      {history.loading && (
        <p class="banner calm">
          {history.loadingEarlier
            ? "Loading history of earlier sprints; the forecast may still change. "
            : "Loading history; past days may still change. "}
          <progress aria-label="History read" value={history.progress} />
          {/* The bar has the figure for screen readers, which would otherwise announce each step. */}
          <span aria-hidden="true">{` ${Math.round(history.progress * 100)}%`}</span>
        </p>
      )}
    </div>
  );
}

/** A warning's message, with its fix if it has one. */
export function WarningText({ warning }: { warning: Warning }): VNode | string {
  const fixes = useChipsAndFixes(!!warning.fix);
  return fixes ? <fixes.FixableWarning warning={warning} /> : warning.message;
}

const START_SOURCES: Partial<Record<Report["milestone"]["startSource"], string>> = {
  title: "is read from the title",
  cadence: "follows from the due dates of the team's sprints",
  created: "is when the milestone was created",
};

/** Where a start that nobody set came from, unless a warning says so. */
function StartNote(): VNode | null {
  const { milestone, today, warnings } = useMilestone().report;
  const source = START_SOURCES[milestone.startSource];
  if (!source || milestone.id || warnings.some(({ code }) => /^(cadence_overruled|planned_later)$/.test(code)))
    return null;
  return (
    <li class="more">
      {`The start, ${formatDay(milestone.start, today)}, ${source}. To set another, write `}
      <code>start: YYYY-MM-DD</code> in its description.
    </li>
  );
}

/** If the Report counts no issue, the warning that best says why. */
export function emptyWarning({ warnings }: Report): Warning | undefined {
  const [empty, leftOut] = ["empty", PULL_REQUESTS_LEFT_OUT].map((code) => warnings.find((one) => one.code === code));
  return empty && (leftOut ?? empty);
}

/** The Report's warnings, and when its data was fetched. */
export function Notes(): VNode {
  const { report, view, base } = useMilestone();
  const fixes = useChipsAndFixes(JSON.stringify(view) !== JSON.stringify(base));
  const { warnings, forecastNote, fetchedAt, timeZone } = report;
  const sizeHint = useSizeHint();
  // The headline and the banners already give these.
  const shownAbove = [forecastNote?.code, "history_loading", "empty", emptyWarning(report)?.code];
  return (
    <ul class="notes" aria-label="About these figures">
      {[...sizeHint, ...warnings]
        .filter(({ code }) => !shownAbove.includes(code))
        .map((warning) => (
          <li key={warning.message} class="warning">
            <WarningText warning={warning} />
          </li>
        ))}
      {fixes && <fixes.AppliedFixes />}
      <StartNote />
      <li>{`Updated ${formatInstant(Date.parse(fetchedAt), timeZone)} (${timeZone}).`}</li>
    </ul>
  );
}
