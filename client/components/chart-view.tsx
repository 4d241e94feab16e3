import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Report } from "../../shared/report/types.js";
import { loadChart } from "../charts/registry.js";
import type { Chart, ChartEvents, ChartOptions, ChartType } from "../charts/types.js";
import { useApp } from "../state/app-context.js";
import { useLazy } from "../state/use-lazy.js";

export interface ChartViewProps {
  type: ChartType;
  report: Report;
  class: string;
  options?: Partial<ChartOptions>;
  /** While it is out of sight, a chart keeps its state but is not redrawn. */
  paused?: boolean;
  /** Charts that are given the same set point at the same hovered day. */
  hoverGroup?: Set<Chart>;
  onSelect?(event: ChartEvents["select"]): void;
  onToggle?(event: ChartEvents["toggle"]): void;
  onZoom?(event: ChartEvents["zoom"]): void;
}

/** Hosts a chart from client/charts, which draws its own SVG. The type's code is downloaded on first use. */
export function ChartView(props: ChartViewProps): VNode {
  const { type, report, options = {}, paused, hoverGroup } = props;
  const createChart = useLazy(type, loadChart, useApp().setError);
  const container = useRef<HTMLDivElement>(null);
  const chart = useRef<Chart | undefined>(undefined);
  const handlers = useRef(props);
  handlers.current = props;

  useLayoutEffect(() => {
    const created = createChart?.(container.current as HTMLElement);
    chart.current = created;
    if (!created) return undefined;
    created.on("select", (event) => handlers.current.onSelect?.(event));
    created.on("toggle", (event) => handlers.current.onToggle?.(event));
    created.on("zoom", (event) => handlers.current.onZoom?.(event));
    // Hovering goes from chart to chart directly, so that a moving pointer does not render the page.
    created.on("hover", ({ date }) => {
      for (const other of hoverGroup ?? []) if (other !== created) other.configure({ hover: date });
    });
    hoverGroup?.add(created);
    return () => {
      hoverGroup?.delete(created);
      created.destroy();
    };
  }, [createChart]);

  useLayoutEffect(() => {
    if (!paused) chart.current?.configure(options);
  }, [createChart, paused, JSON.stringify(options)]);

  useLayoutEffect(() => {
    if (!paused) chart.current?.update(report);
  }, [createChart, paused, report]);

  return <div ref={container} class={props.class} />;
}
