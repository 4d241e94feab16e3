import { formatAmount, formatNumber } from "../../shared/report/wording.js";
import type { App, Screen } from "../app/types.js";
import { currentView } from "../app/views.js";
import type { Reading, Targets } from "../data/source.js";
import { h } from "../dom/markup.js";
import { announcer } from "../parts/announcer.js";
import { createCap } from "../parts/capped.js";
import { loading } from "../parts/problem.js";
import { reportFor } from "../parts/reports.js";
import { changesCard } from "./changes.js";
import { createCharts } from "./charts.js";
import type { Context } from "./context.js";
import { controls, timeSlider } from "./controls.js";
import { dayList } from "./day-list.js";
import { figures } from "./figures.js";
import { actions, headline } from "./headline.js";
import { issuesCard } from "./issues.js";
import { dataBanners, notes } from "./notes.js";
import { peopleCard } from "./people.js";
import { pickers } from "./pickers.js";
import { dataTable } from "./table.js";
import { watchTargets } from "./watch.js";

/** The page of one milestone, or of several as one. `onNothing` is called instead of showing a failed first load. */
export function milestoneScreen(app: App, targets: Targets, onNothing?: () => void): Screen {
  const [first] = targets;
  const charts = createCharts(app);
  const cap = createCap(app.redraw);
  const announce = announcer();
  let reading: Reading = {};

  const stop = watchTargets(app, targets, (next) => {
    reading = next;
    if (onNothing && next.error && !next.snapshot) onNothing();
    app.redraw();
  });

  return {
    pickers: () => pickers(app, first, reading),
    close() {
      stop();
      charts.close();
    },
    draw() {
      const view = currentView(app, first.repo);
      const { snapshot, error } = reading;
      if (!snapshot) {
        if (error) throw error;
        return loading();
      }
      const report = reportFor(app, snapshot, view);
      const context: Context = { app, snapshot, view, report, targets, cap };
      document.title = `${report.milestone.title} · ${report.repo} · ${document.title}`;
      announce(
        `${report.verdict}. ${formatNumber(report.totals.done)} of ${formatAmount(report.totals.scope, report.unit)} done.`,
      );

      const plot = h(
        "section.plot",
        { "aria-label": "Chart" },
        charts.main(context),
        timeSlider(context),
        dayList(context),
        controls(context),
      );
      return [
        dataBanners(context, error),
        h("div.top", {}, headline(context), actions(context), h("div.stage", {}, plot, figures(context))),
        notes(context),
        h(
          "div.cards",
          {},
          h(
            "div.column",
            {},
            issuesCard(context, "Upcoming", report.upcoming, "Nothing is open."),
            issuesCard(context, "Closed today", report.closedToday, "Nothing has been closed today."),
          ),
          h("div.column", {}, peopleCard(context), changesCard(context)),
        ),
        h("section.card.deeper", {}, h("h2", {}, "Look closer"), charts.more(context), dataTable(context)),
      ];
    },
  };
}
