import type { VNode } from "preact";
import { ChartView, type ChartViewProps } from "../components/chart-view.js";
import { useRouter } from "../routing/router.js";
import { readLinkedOptions } from "./chart-params.js";
import { useMilestone } from "./milestone-context.js";

/** A chart of the milestone that shares the hovered day, the selected day and the zoom with the page's other charts. */
export function LinkedChart({
  options,
  onSelect,
  ...props
}: Omit<ChartViewProps, "report" | "hoverGroup" | "onZoom">): VNode {
  const { report, hoverGroup } = useMilestone();
  const { query, setQuery } = useRouter();
  return (
    <ChartView
      {...props}
      report={report}
      hoverGroup={hoverGroup}
      options={{ ...readLinkedOptions(query), ...options }}
      onZoom={({ zoom }) => setQuery({ zoom: zoom && `${zoom}` })}
      onSelect={(event) => {
        if (event.date) setQuery({ day: event.date });
        onSelect?.(event);
      }}
    />
  );
}
