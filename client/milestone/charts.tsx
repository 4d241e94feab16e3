import type { VNode } from "preact";
import type { MilestoneSummary } from "../../shared/snapshot/types.js";
import type { ChartEvents } from "../charts/types.js";
import { ToggleGroup } from "../components/inputs.js";
import { useRouter } from "../routing/router.js";
import { readMainChart } from "./chart-params.js";
import { LinkedChart } from "./linked-chart.js";
import { useMilestone } from "./milestone-context.js";
import { sprintLink } from "./series-links.js";

const CHART_NAMES = { burndown: "Burndown", burnup: "Burnup" };
const SPRINT_CHART_NAMES = { ...CHART_NAMES, velocity: "Velocity" };
const UNIT_NAMES = { points: "Points", issues: "Issues" };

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
