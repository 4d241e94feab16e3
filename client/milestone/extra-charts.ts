import { buildReport } from "../../shared/report/report.js";
import type { App } from "../app/types.js";
import { choice } from "../app/views.js";
import type { Chart, ChartOptions } from "../charts/types.js";
import { h, type Markup } from "../dom/markup.js";
import type { ChartSlot } from "../parts/chart-slot.js";
import { switcher } from "../parts/inputs.js";
import { messageOf } from "../parts/problem.js";
import { nowFor } from "../parts/reports.js";
import type { Context } from "./context.js";
import { dayList } from "./day-list.js";

/** Commits are not in the Snapshot, so they are read again only this often. */
const COMMITS_LIFETIME_MS = 600_000;

export type ExtraChart = (context: Context, linked: Partial<ChartOptions>) => Markup;
type CreateSlot = (className: string, onCreate?: (chart: Chart) => void) => ChartSlot;

/** One of the charts that load on demand, with its own switches and detail. */
export function extraChart(app: App, type: string, createSlot: CreateSlot): ExtraChart {
  let pickedDay: string | undefined;
  const slot = createSlot(`chart ${type}`, (chart) =>
    chart.on("select", ({ date }) => {
      pickedDay = date;
      app.redraw();
    }),
  );
  const activity = activityParts(app);

  return (context, linked) => {
    const [toolbar, options] = type === "activity" ? activity(context) : [];
    const chart = slot.show(type, context.report, { ...linked, ...options });
    // The day's list is also under the main chart, but that may be far out of sight.
    return [toolbar, chart, pickedDay === linked.selected && dayList(context)];
  };
}

function activityParts(app: App): (context: Context) => [toolbar: Markup, options: Partial<ChartOptions>] {
  let commits: ChartOptions["commits"] = null;
  let failure: unknown;
  let read = { timeZone: "", at: 0 };

  function readCommits({ report, snapshot, view, targets }: Context): void {
    const { timeZone } = report;
    if (timeZone === read.timeZone && Date.now() - read.at < COMMITS_LIFETIME_MS) return;
    read = { timeZone, at: Date.now() };
    // For the whole milestone, so that the time slider and what-if dates need no request.
    const whole = buildReport(snapshot, { ...view, asOf: null, start: null }, nowFor(app, snapshot));
    app.attempt(async () => {
      try {
        const { loadCommits } = await import("../charts/commits.js");
        const lists = await Promise.all(
          targets.map(({ repo }) => loadCommits({ repo, ...app.source.github, report: whole })),
        );
        commits = lists.flatMap((found) => found ?? []);
        failure = undefined;
      } catch (error) {
        failure = error;
      }
    });
  }

  return (context) => {
    const bars = choice(app, "bars", ["stacked", "grouped"]);
    const count = app.config.commits ? choice(app, "activity", ["closed", "commits"]) : "closed";
    const wanted = count === "commits";
    if (wanted) readCommits(context);
    const toolbar = h(
      "div.toolbar",
      {},
      switcher("Bars", { stacked: "Stacked", grouped: "Grouped" }, bars, (value) => app.set({ bars: value })),
      h("span", { role: "status" }, wanted && (failure ? messageOf(failure) : !commits && "Reading commits…")),
      app.config.commits &&
        switcher("Count", { closed: "Closed work", commits: "Commits" }, count, (value) =>
          app.set({ activity: value }),
        ),
    );
    return [toolbar, { bars, commits: wanted ? (commits ?? []) : null }];
  };
}
