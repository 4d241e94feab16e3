import { burndown } from "../../shared/chart/plots/burndown.js";
import { burnup } from "../../shared/chart/plots/burnup.js";
import { unknownType } from "../../shared/chart/scene.js";
import { defineChart } from "./mount.js";
import { timeChart } from "./time-chart.js";
import type { ChartFactory, ChartType } from "./types.js";

const LOADERS: Readonly<Record<ChartType, () => ChartFactory | Promise<ChartFactory>>> = {
  burndown: () => timeChart("burndown", burndown),
  burnup: () => timeChart("burnup", burnup),
  sparkline: async () => {
    const { sparkline } = await import("../../shared/chart/plots/sparkline.js");
    return defineChart("sparkline", () => ({ draw: sparkline }));
  },
  activity: async () => timeChart("activity", (await import("../../shared/chart/plots/activity.js")).activity),
  flow: async () => timeChart("flow", (await import("../../shared/chart/plots/flow.js")).flow),
  workmap: async () => defineChart("workmap", (await import("./workmap.js")).mapBehaviour),
  velocity: async () => defineChart("velocity", (await import("./velocity.js")).velocityBehaviour),
};

/** The factory of a chart type. The rarer types are downloaded on first use. */
export async function loadChart(type: string): Promise<ChartFactory> {
  if (!Object.hasOwn(LOADERS, type)) throw new Error(unknownType(type));
  return LOADERS[type as ChartType]();
}
