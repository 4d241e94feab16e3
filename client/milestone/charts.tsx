import type { TargetedEvent, VNode } from "preact";
import { useRef } from "preact/hooks";
import type { MilestoneSummary } from "../../shared/snapshot/types.js";
import type { ChartEvents, ChartType } from "../charts/types.js";
import { ToggleGroup } from "../components/inputs.js";
import { readList } from "../routing/params.js";
import { useRouter } from "../routing/router.js";
import { useApp } from "../state/app-context.js";
import { useLazy } from "../state/use-lazy.js";
import { readMainChart } from "./chart-params.js";
import { LinkedChart } from "./linked-chart.js";
import { useMilestone } from "./milestone-context.js";
import { sprintLink } from "./series-links.js";

const CHART_NAMES = { burndown: "Burndown", burnup: "Burnup" };
const SPRINT_CHART_NAMES = { ...CHART_NAMES, velocity: "Velocity" };
const UNIT_NAMES = { points: "Points", issues: "Issues" };
const EXTRA_CHARTS = [
  { type: "activity", name: "Activity", about: "work closed per person per day" },
  { type: "flow", name: "Flow", about: "open, assigned, done and dropped work" },
  { type: "workmap", name: "Work map", about: "people and their open issues" },
] as const;

const loadExtraChart = async () => (await import("./extra-chart.js")).ExtraChart;

export function MainChart(): VNode {
  const { report, snapshot, job, setView } = useMilestone();
  const router = useRouter();
  const { query, setQuery } = router;
  const { type, options } = readMainChart(query, { job, report });
  const names: Record<string, string> = report.milestone.kind === "sprint" ? SPRINT_CHART_NAMES : CHART_NAMES;

  function openSprint({ milestone }: ChartEvents["select"]): void {
    // Each repo numbers its own sprints, so they are matched by title.
    const normal = (title = ""): string => title.trim().toLowerCase();
    const title = report.velocity.sprints.find(({ number }) => number === milestone)?.title;
    const isChosen = (other: MilestoneSummary): boolean =>
      snapshot.parts ? normal(other.title) === normal(title) : other.number === milestone;
    const href = sprintLink(router, snapshot, ({ earlier }) => earlier?.map((plan) => plan.milestone).find(isChosen));
    if (href) location.assign(href);
  }

  return (
    <>
      <div class="toolbar">
        <ToggleGroup<string>
          label="Chart type"
          options={names}
          value={type}
          onChange={(chart) => setQuery({ chart })}
        />
        <ToggleGroup label="Unit" options={UNIT_NAMES} value={report.unit} onChange={(unit) => setView("unit", unit)} />
      </div>
      <LinkedChart
        class="chart"
        type={type}
        options={options}
        onSelect={openSprint}
        onToggle={({ hidden }) => setQuery({ hidden: `${hidden}` || null })}
      />
    </>
  );
}

/** A collapsible section for each further chart. The address's `show` lists the open ones. */
export function ExtraChartSections(): VNode {
  return (
    <>
      {EXTRA_CHARTS.map((chart) => (
        <ExtraChartSection key={chart.type} {...chart} />
      ))}
    </>
  );
}

function ExtraChartSection({ type, name, about }: { type: ChartType; name: string; about: string }): VNode {
  const { query, setQuery } = useRouter();
  const shown = readList(query, "show");
  const open = shown.includes(type);
  // Once opened, the chart stays mounted, so that closing the section loses neither its zoom nor its data.
  const wasOpened = useRef(false);
  wasOpened.current ||= open;
  const ExtraChart = useLazy(wasOpened.current, loadExtraChart, useApp().setError);

  function onToggle({ currentTarget: details }: TargetedEvent<HTMLDetailsElement>): void {
    const others = shown.filter((other) => other !== type);
    if (details.open !== open) setQuery({ show: `${details.open ? [...others, type] : others}` || null });
  }

  return (
    <details open={open} onToggle={onToggle}>
      <summary>
        {name}
        <span class="muted">{` ${about}`}</span>
      </summary>
      {ExtraChart && <ExtraChart type={type} open={open} />}
    </details>
  );
}
