import type { Report } from "../../shared/report/types.js";
import type { App } from "../app/types.js";
import { loadChart } from "../charts/registry.js";
import type { Chart, ChartOptions } from "../charts/types.js";

/** A place on the page for one chart, which outlives redraws. */
export interface ChartSlot {
  /** Brings the chart up to date, loading its type if need be, and gives the element to place. */
  show(type: string, report: Report, options: Partial<ChartOptions>): HTMLElement;
  configure(changes: Partial<ChartOptions>): void;
  close(): void;
}

export function chartSlot(app: App, className: string, onCreate?: (chart: Chart) => void): ChartSlot {
  const element = Object.assign(document.createElement("div"), { className });
  let chart: Chart | undefined;
  let shownType: string | undefined;
  let shownReport: Report | undefined;
  let shownOptions: string | undefined;

  function close(): void {
    chart?.destroy();
    chart = shownType = shownReport = shownOptions = undefined;
  }

  return {
    close,
    configure: (changes) => chart?.configure(changes),
    show(type, report, options) {
      if (type !== shownType) {
        close();
        shownType = type;
        app.attempt(async () => {
          const create = await loadChart(type);
          if (type !== shownType || chart) return;
          chart = create(element);
          onCreate?.(chart);
        });
      }
      if (chart) {
        const spelled = JSON.stringify(options);
        if (spelled !== shownOptions) chart.configure(options);
        if (report !== shownReport) chart.update(report);
        shownOptions = spelled;
        shownReport = report;
      }
      return element;
    },
  };
}
