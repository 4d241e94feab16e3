import type { TargetedEvent, VNode } from "preact";
import { useRef } from "preact/hooks";
import type { ChartType } from "../../charts/types.js";
import { readList } from "../../routing/params.js";
import { useRouter } from "../../routing/router.js";
import { useApp } from "../../state/app-context.js";
import { useLazy } from "../../state/use-lazy.js";

const EXTRA_CHARTS = [
  { type: "activity", name: "Activity", about: "work closed per person per day" },
  { type: "flow", name: "Flow", about: "where all the work stood on each day" },
  { type: "workmap", name: "Work map", about: "people and their open issues" },
] as const;

const loadExtraChart = async () => (await import("./extra-chart.js")).ExtraChart;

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
