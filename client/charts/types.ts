import type { Day } from "../../shared/calendar/day.js";
import type { DrawOptions } from "../../shared/chart/scene.js";
import type { Report } from "../../shared/report/types.js";

export type { ChartType } from "../../shared/chart/scene.js";

export interface ChartOptions extends DrawOptions {
  /** A day to point at without firing `hover`, such as the one hovered in another chart. */
  hover: Day | null;
  /** The day marked as selected. */
  selected: Day | null;
  legend: boolean;
}

/** What a user did. A chart has already applied it to its own options. */
export interface ChartEvents {
  hover: { date: Day | null };
  /** A day in a time chart; an issue or a person in the work map; a sprint's number in the velocity chart. */
  select: { date?: Day; repo?: string; issue?: number; login?: string | null; milestone?: number };
  toggle: { series: string; visible: boolean; hidden: readonly string[] };
  zoom: { zoom: readonly [Day, Day] | null };
}

export interface Chart {
  options(): Readonly<ChartOptions>;
  configure(changes: Partial<ChartOptions>): void;
  update(report: Report): void;
  on<Name extends keyof ChartEvents>(name: Name, listener: (detail: ChartEvents[Name]) => void): void;
  destroy(): void;
}

/** Makes a chart that fills `container` and follows its size. It is empty until its first `update`. */
export type ChartFactory = (container: HTMLElement, options?: Partial<ChartOptions>) => Chart;
