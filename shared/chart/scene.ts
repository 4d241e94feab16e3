import type { Day } from "../calendar/day.js";
import type { Report } from "../report/types.js";
import type { DayRange } from "./days.js";
import type { Attributes, ChartNode } from "./node.js";
import type { ShownReport } from "./shown-history.js";
import type { TimeFrame } from "./time-scale.js";

export const CHART_TYPES = ["burndown", "burnup", "sparkline", "activity", "flow", "workmap", "velocity"] as const;

export type ChartType = (typeof CHART_TYPES)[number];

export function unknownType(type: string): string {
  return `There is no chart type ${JSON.stringify(type.slice(0, 40))}. Use one of ${CHART_TYPES.join(", ")}.`;
}

/** The options that change what is drawn. */
export interface DrawOptions {
  /** Series that the legend has switched off. */
  hidden: readonly string[];
  /** Leaves days off out of the time axis. */
  hideOffDays: boolean;
  /** The first and last day shown; null shows all. */
  zoom: readonly [Day, Day] | null;
  /** How the activity chart arranges its bars. */
  bars: "stacked" | "grouped";
  /** When given, the activity chart shows these instead of closed work. */
  commits: readonly { readonly date: Day; readonly author: string }[] | null;
}

export const DEFAULT_DRAW_OPTIONS: DrawOptions = {
  hidden: [],
  hideOffDays: false,
  zoom: null,
  bars: "stacked",
  commits: null,
};

export interface Canvas extends DrawOptions {
  width: number;
  height: number;
  /** The prefix of every element id, so that two charts can share a page. */
  id: string;
}

/** Something that the legend names and can switch off. */
export interface Series {
  readonly key: string;
  readonly label: string;
  /** How it is painted, in the chart and in the legend. */
  readonly paint: Attributes;
  /** The legend's swatch, as a path in a box of 20 by 12. A line if not given. */
  readonly swatch?: string;
}

export const BLOCK_SWATCH = "M3 1h14v10H3z";

/** One line of a tooltip. */
export interface SeriesValue {
  readonly series: Series;
  readonly text: string;
  /** Where the cursor puts a dot. */
  readonly y?: number;
}

/** What the browser needs to put a cursor and a tooltip on a time chart. */
export interface TimeLookup {
  readonly frame: TimeFrame;
  /** The Report as it was drawn, for the issues of a day. */
  readonly report: ShownReport;
  valuesOn(day: number): SeriesValue[];
  /** The days that share a bar with `day`. Only where a bar holds several. */
  periodOf?(day: number): DayRange;
}

/** A drawn chart, as plain data. */
export interface Scene {
  readonly nodes: readonly ChartNode[];
  readonly series: readonly Series[];
  /** The chart in a sentence, for those who cannot see it. */
  readonly summary: string;
  /** The unit and the time zone. */
  readonly caption: string;
  /** Only in a time chart that has days to show. */
  readonly time?: TimeLookup;
}

/** A chart type: pure geometry, the same on the page and on the server. */
export type Plot = (report: Report, canvas: Canvas) => Scene;
