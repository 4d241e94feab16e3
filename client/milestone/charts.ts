import { type Day, isDay } from "../../shared/calendar/day.js";
import { SettingError } from "../../shared/view/readers.js";
import type { App } from "../app/types.js";
import { choice, flag, list } from "../app/views.js";
import type { Chart, ChartOptions } from "../charts/types.js";
import { h, type Markup } from "../dom/markup.js";
import { type ChartSlot, chartSlot } from "../parts/chart-slot.js";
import { switcher } from "../parts/inputs.js";
import type { Context } from "./context.js";
import { setView } from "./controls.js";
import type { ExtraChart } from "./extra-charts.js";

const EXTRA_CHARTS = [
  ["activity", "Activity", "work closed per person per day"],
  ["flow", "Flow", "open, assigned, done and dropped work"],
  ["workmap", "Work map", "people and their open issues"],
] as const;

export interface Charts {
  main(context: Context): Markup;
  more(context: Context): Markup;
  close(): void;
}

/** The days that the address gives under `key`: none, or exactly `count`. */
function daysIn(app: App, key: string, count: number): Day[] {
  const days = list(app, key);
  if (days[0] && (days.length !== count || !days.every(isDay))) {
    throw new SettingError(key, `${days}`, `Write ${count > 1 ? "FIRST,LAST with each date" : "it"} as YYYY-MM-DD.`);
  }
  return days.sort();
}

export function linkedOptions(app: App): Partial<ChartOptions> {
  const [from, to] = daysIn(app, "zoom", 2);
  const selected = daysIn(app, "day", 1)[0] ?? null;
  return { hideOffDays: flag(app, "hideOffDays"), zoom: from && to ? [from, to] : null, selected };
}

/** The page's charts. Those along time share the hovered day, the chosen day and the zoom. */
export function createCharts(app: App): Charts {
  const slots: ChartSlot[] = [];
  const extras = new Map<string, ExtraChart | null>();

  function linkedSlot(className: string, onCreate?: (chart: Chart) => void): ChartSlot {
    const slot = chartSlot(app, className, (chart) => {
      chart.on("hover", ({ date }) => {
        for (const other of slots) if (other !== slot) other.configure({ hover: date });
      });
      chart.on("select", ({ date }) => date && app.set({ day: date }));
      chart.on("zoom", ({ zoom }) => app.set({ zoom: zoom && `${zoom}` }));
      onCreate?.(chart);
    });
    slots.push(slot);
    return slot;
  }

  function extra(type: string, context: Context): Markup {
    if (!extras.has(type)) {
      extras.set(type, null);
      app.attempt(async () => extras.set(type, (await import("./extra-charts.js")).extraChart(app, type, linkedSlot)));
    }
    return extras.get(type)?.(context, linkedOptions(app));
  }

  const mainSlot = linkedSlot("chart", (chart) =>
    chart.on("toggle", ({ hidden }) => app.set({ hidden: `${hidden}` || null })),
  );

  return {
    main(context) {
      const { report } = context;
      const type = choice(app, "chart", ["burndown", "burnup"]);
      return [
        h(
          "div.toolbar",
          {},
          switcher("Chart type", { burndown: "Burndown", burnup: "Burnup" }, type, (chart) => app.set({ chart })),
          switcher("Unit", { points: "Points", issues: "Issues" }, report.unit, (unit) =>
            setView(context, "unit", unit as "points" | "issues"),
          ),
        ),
        mainSlot.show(type, report, { ...linkedOptions(app), hidden: list(app, "hidden") }),
      ];
    },
    more(context) {
      const shown = list(app, "show");
      return EXTRA_CHARTS.map(([type, name, about]) => {
        const open = shown.includes(type);
        function ontoggle({ target }: { target: HTMLDetailsElement }): void {
          const others = list(app, "show").filter((other) => other !== type);
          if (target.open !== open) app.set({ show: `${target.open ? [...others, type] : others}` || null });
        }
        const summary = h("summary", {}, name, h("span.muted", {}, ` ${about}`));
        return h("details", { key: type, open, ontoggle }, summary, open && extra(type, context));
      });
    },
    close() {
      for (const slot of slots) slot.close();
    },
  };
}
