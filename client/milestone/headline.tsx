import type { VNode } from "preact";
import type { Report } from "../../shared/report/types.js";
import { formatAmount, formatDay, formatNumber } from "../../shared/report/wording.js";
import { QUERY_ONLY_KEYS } from "../../shared/view/view.js";
import { Button } from "../components/inputs.js";
import { StatusPill } from "../components/status.js";
import { webUrl } from "../format/web-url.js";
import { useRouter } from "../routing/router.js";
import { useMilestone } from "./milestone-context.js";
import { emptyWarning, WarningText } from "./notes.js";
import { SeriesLinks } from "./series-links.js";
import { useChipsAndFixes } from "./use-chips-and-fixes.js";

/** The milestone's name, the verdict, and what to do about it. */
export function Headline(): VNode {
  const { report, view, job } = useMilestone();
  const { setQuery } = useRouter();
  const { title, url, start, due, kind } = report.milestone;
  const day = (date: string | null): string | null => date && formatDay(date, report.today);
  const isFiltered = QUERY_ONLY_KEYS.some((key) => `${view[key] ?? ""}`);
  const FilterChips = useChipsAndFixes(isFiltered)?.FilterChips;
  const empty = emptyWarning(report);

  return (
    <div class="headline">
      <div class="title">
        <h1 title={title}>
          <a href={webUrl(url)}>{title}</a>
        </h1>
        <StatusPill report={report} />
        <span class="muted">{`${report.repo} · ${due ? `${day(start)} to ${day(due)}` : `since ${day(start)}`}`}</span>
        <SeriesLinks />
        {FilterChips && <FilterChips />}
      </div>
      <p class="verdict">{report.verdict}</p>
      <p class="advice">
        {empty ? <WarningText warning={empty} /> : advice(report)}
        {kind === "release" && (job || report.cut || view.without[0]) ? (
          <span class="more">
            {" "}
            <Button onClick={() => setQuery({ job: job ? null : "cut" }, { push: true })}>
              {job ? "Close the cut list" : "Choose what to cut"}
            </Button>
          </span>
        ) : null}
      </p>
    </div>
  );
}

/** Never empty, so that the chart under it stays put while the time slider moves. */
function advice({ cut, unit, totals, milestone, forecastNote, today, issues, carryOverUnknown }: Report): string {
  if (carryOverUnknown) return "It ended before Burnline first read the project.";
  // Nobody expects a forecast of a sprint that is not running.
  const isIdle = milestone.kind === "sprint" && (forecastNote?.code === "not_started" || milestone.closed);
  const note = (!isIdle && forecastNote?.message) || "";
  const carried = issues.filter(({ review }) => review?.outcome === "carriedOver").length;
  const counts =
    carried && !totals.open
      ? `${formatAmount(carried, "issues")} ${carried === 1 ? "was" : "were"} not finished.`
      : `${formatAmount(totals.open, "issues")} open, ${formatNumber(totals.closed)} closed.`;
  if (!cut || !milestone.due) return note || counts;
  const due = formatDay(milestone.due, today);
  const remedy =
    cut < totals.remaining
      ? `Cut ${formatAmount(cut, unit)} for an 85% chance of making ${due}.`
      : `Cut all or nearly all that is left for an 85% chance of making ${due}.`;
  return `${remedy} ${note}`;
}
