import type { Report } from "../../shared/report/types.js";
import type { ViewSettings } from "../../shared/view/view.js";
import type { ChartEvents, ChartOptions, ChartType } from "../charts/types.js";

export type { ChartEvents, ChartType, Report };

/** The element's own settings. With the view keys, each is a property and an attribute (`hide-off-days`). */
export interface ChartSettings {
  /** Default `"burndown"`. */
  type: ChartType;
  /** A Burnline server's address, or that of a Report's `.json` file. Default: where the script came from. */
  src: string;
  /** `owner/name`. */
  repo: string;
  /** Default `"current"`. */
  milestone: number | "current";
  /** `owner/5` or a project's URL, in place of `repo`. */
  project: string;
  /** An iteration's id, or `"all"`. Default `"current"`. */
  iteration: string;
  /** Default `"include"` for a server and `"same-origin"` for a file. */
  credentials: "include" | "same-origin" | "omit";
  /** Default: the page's `color-scheme`. `"auto"` follows the viewer's system. */
  theme: "light" | "dark" | "auto";
  /** Shows the verdict above a burndown or burnup. Default `true`. */
  verdict: boolean;
  /** Default `true`. */
  legend: boolean;
  /** Series to switch off. */
  hide: readonly string[];
  hideOffDays: boolean;
  zoom: ChartOptions["zoom"];
  hover: ChartOptions["hover"];
  selected: ChartOptions["selected"];
  bars: ChartOptions["bars"];
  /** Makes the activity chart count commits. */
  commits: boolean;
}

type Settings = ChartSettings & ViewSettings;

/** A setting takes its own type or its attribute's text, and reads back as that text. */
export type SettingProperties = { -readonly [Key in keyof Settings]-?: Settings[Key] | string | null };

export type BurnlineChartEventMap = Omit<HTMLElementEventMap, keyof ChartEvents | "error"> & {
  [Name in keyof ChartEvents]: CustomEvent<ChartEvents[Name]>;
} & { error: CustomEvent<{ message: string }> };

export type BurnlineChartElement = {
  /** Data to draw, in place of `src`. */
  report: Report | null;
  addEventListener<Name extends keyof BurnlineChartEventMap>(
    name: Name,
    listener: (event: BurnlineChartEventMap[Name]) => void,
    options?: boolean | AddEventListenerOptions,
  ): void;
} & SettingProperties &
  HTMLElement;

declare global {
  interface HTMLElementTagNameMap {
    "burnline-chart": BurnlineChartElement;
  }
}
