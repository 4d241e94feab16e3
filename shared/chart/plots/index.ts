import type { ChartType, Plot } from "../scene.js";
import { activity } from "./activity.js";
import { burndown } from "./burndown.js";
import { burnup } from "./burnup.js";
import { flow } from "./flow.js";
import { sparkline } from "./sparkline.js";
import { velocity } from "./velocity.js";
import { workmap } from "./workmap.js";

/** Every chart type, for images. The browser loads them one by one, in client/charts/registry.ts. */
export const PLOTS: Readonly<Record<ChartType, Plot>> = {
  burndown,
  burnup,
  sparkline,
  activity,
  flow,
  workmap,
  velocity,
};
