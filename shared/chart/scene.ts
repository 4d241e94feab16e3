import type { Day } from "../calendar/day.js";
import type { Report } from "../report/types.js";
import type { Frame } from "./frame.js";
import type { Attributes, ChartNode } from "./node.js";

export const CHART_TYPES = ["burndown", "burnup", "sparkline", "activity", "flow", "workmap"] as const;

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
  /** How the activity chart sets its bars. */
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
  /** Starts every element id, so that two charts can share a page. */
  id: string;
}

/** Something that the legend names and can switch off. */
export interface Series {
  readonly key: string;
  readonly label: string;
  /** How it is painted, in the chart and in the legend. */
  readonly paint: Attributes;
  /** The legend's sample, as a path in a box of 20 by 12. A line if not given. */
  readonly sample?: string;
}

export const BLOCK_SAMPLE = "M3 1h14v10H3z";

/** One line of a tooltip. */
export interface Reading {
  readonly series: Series;
  readonly text: string;
  /** Where the cursor puts a dot. */
  readonly y?: number;
}

/** What a time chart shows at one place on its axis. */
export interface Readout {
  readonly readings: Reading[];
  /** The first and last day number that it covers, where a column holds several days. */
  readonly span?: readonly [number, number];
}

export interface Scene {
  readonly nodes: readonly ChartNode[];
  readonly series: readonly Series[];
  /** The chart in a sentence, for those who cannot see it. */
  readonly summary: string;
  /** The unit and the time zone. */
  readonly caption: string;
  /** Only in a time chart that has days to show. */
  readonly time?: { readonly frame: Frame; read(day: number): Readout };
}

/** A chart type: pure geometry, the same on the page and on the server. */
export type Plot = (report: Report, canvas: Canvas) => Scene;
