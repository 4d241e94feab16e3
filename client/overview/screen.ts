import { formatAmount } from "../../shared/report/wording.js";
import type { App, Screen } from "../app/types.js";
import { choice, currentView, flag } from "../app/views.js";
import { adoptStyles } from "../dom/adopt-styles.js";
import { h, type Markup } from "../dom/markup.js";
import { ago } from "../parts/age.js";
import { createCap } from "../parts/capped.js";
import { type ChartSlot, chartSlot } from "../parts/chart-slot.js";
import { checkbox } from "../parts/inputs.js";
import { messageOf } from "../parts/problem.js";
import { reportFor } from "../parts/reports.js";
import styles from "../styles/overview.css";
import { overviewData } from "./data.js";
import { pathOf, type Row, SORT_KEYS, sortRows } from "./rows.js";
import { tableHead, tableRow } from "./table.js";

const FIRST_SHOWN = 40;
const SPARING = "Not loaded, to save GitHub's hourly quota for charts.";

/** Every milestone of the repos on offer, or of one owner's. */
export function overviewScreen(app: App, owner: string | undefined): Screen {
  adoptStyles(styles);
  const data = overviewData(app);
  const cap = createCap(app.redraw);
  const sparklines = new Map<string, ChartSlot>();
  const remarks = new Map<string, string | undefined>();

  /** All known milestones, and a line for each repo that has none to show. */
  function gather(showClosed: boolean): { all: Row[]; asides: Markup[]; waiting: boolean } {
    const asides: Markup[] = [];
    let waiting = false;
    const aside = (name: string, text: string, href?: string): unknown =>
      asides.push(h("li", { key: name }, h("a", { href }, name), h("span.muted.grow", {}, text)));

    const repos = (owner ? [`${owner}/*`] : app.repos).flatMap((name) => {
      if (!name.endsWith("/*")) return name;
      const { value, error } = data.reposOf(name.slice(0, -2));
      if (error) aside(name, messageOf(error));
      else if (value?.length === 0) aside(name, "No repository with issues was found. Check the spelling.");
      waiting ||= !value && !error;
      return value ?? [];
    });
    const all = [...new Map(repos.map((repo) => [repo.toLowerCase(), repo])).values()].flatMap((repo) => {
      const { value, error } = data.milestones(repo);
      const href = app.link(`/${repo}`);
      if (error) aside(repo, messageOf(error), href);
      else if (value === null) aside(repo, SPARING, href);
      else if (!value) waiting = true;
      else if (!value[0]) aside(repo, "No milestones yet.");
      else if (!showClosed && value.every(({ state }) => state === "closed")) aside(repo, "No open milestones.", href);
      return (value ?? []).map((milestone) => ({ repo, milestone }));
    });
    return { all, asides, waiting };
  }

  function withReport(row: Row): Row {
    const { value: snapshot, error } = data.snapshot(row.repo, row.milestone.number);
    const view = currentView(app, row.repo);
    const note = (remark: string | undefined): unknown => remarks.set(pathOf(row), remark);
    if (!snapshot) {
      note(error ? messageOf(error) : snapshot === null ? SPARING : "Loading…");
      return row;
    }
    const age = app.now() - Date.parse(snapshot.fetchedAt);
    if (error || snapshot.stale || age > app.pollMs() * 2 + 600_000) note(`Last updated ${ago(age)}.`);
    else note(snapshot.history.loading ? "An estimate: history is not read yet." : undefined);
    try {
      return { ...row, report: reportFor(app, snapshot, view) };
    } catch (fault) {
      note(messageOf(fault));
      return row;
    }
  }

  function sparkline(row: Row): Markup {
    if (!row.report) return undefined;
    const slot = sparklines.get(pathOf(row)) ?? chartSlot(app, "sparkline");
    sparklines.set(pathOf(row), slot);
    return slot.show("sparkline", row.report, {});
  }

  return {
    close() {
      data.close();
      for (const slot of sparklines.values()) slot.close();
    },
    draw() {
      const showClosed = flag(app, "closed");
      const sort = choice(app, "sort", SORT_KEYS);
      const reversed = flag(app, "reverse");
      const { all, asides, waiting } = gather(showClosed);
      const listed = all.filter(({ milestone }) => showClosed || milestone.state === "open");
      // Only rows in sight are loaded, unless the order depends on them all.
      const needsAll = sort === "status" || sort === "progress";
      const [shown, more] = cap(
        "rows",
        sortRows(needsAll ? listed.map(withReport) : listed, sort, reversed),
        FIRST_SHOWN,
      );
      const rows = shown
        .map(withReport)
        .map((row) => tableRow(app, row, all, sparkline(row), remarks.get(pathOf(row))));
      const isEmpty = !owner && !app.repos[0];
      const count = formatAmount(listed.length, showClosed ? "milestones" : "open milestones");
      document.title = `${owner ?? "Overview"} · ${document.title}`;

      return [
        h(
          "div.toolbar.overview-head",
          {},
          h(
            "div",
            {},
            h("h1.verdict", {}, owner ?? "Overview"),
            h(
              "p.advice",
              { role: "status" },
              isEmpty ? "No repository is open to you here." : waiting ? "Loading…" : count,
            ),
          ),
          checkbox("Show closed milestones", showClosed, (on) => app.set({ closed: on ? "1" : null })),
        ),
        rows[0] &&
          h("div.card", {}, h("table.overview", {}, tableHead(app, sort, reversed), h("tbody", {}, rows)), more),
        asides[0] && h("section.card.asides", {}, h("h2", {}, "Other repositories"), h("ul", {}, asides)),
      ];
    },
  };
}
