import { activity } from "./plots/activity.js";
import { burndown } from "./plots/burndown.js";
import { burnup } from "./plots/burnup.js";
import { flow } from "./plots/flow.js";
import { sparkline } from "./plots/sparkline.js";
import { workmap } from "./plots/workmap.js";
import type { ChartType, Plot } from "./scene.js";

/** Every chart's geometry at once, for images. A browser loads them one by one. */
export const PLOTS: Readonly<Record<ChartType, Plot>> = { burndown, burnup, sparkline, activity, flow, workmap };
