import { h, type Markup } from "../dom/markup.js";
import { ago } from "../parts/age.js";
import { messageOf } from "../parts/problem.js";
import type { Context } from "./context.js";

/** What a reader must know before trusting the chart: that it is old, or that history is still being read. */
export function dataBanners({ app, snapshot }: Context, error: unknown): Markup {
  const { stale, history, fetchedAt } = snapshot;
  const age = ago(app.now() - Date.parse(fetchedAt));
  const reason = error ? messageOf(error) : "GitHub is not answering; this page keeps trying.";
  return h(
    "div.alerts",
    { key: "data", role: "status" },
    (stale || !!error) && h("p.banner", {}, h("b", {}, `Stale: last updated ${age}. `), reason),
    history.loading &&
      h(
        "p.banner.calm",
        {},
        "Loading history; past days may still change. ",
        h("progress", { "aria-label": "History read", value: history.progress }),
      ),
  );
}

export function notes({ report }: Context): Markup {
  const { warnings, forecastNote, fetchedAt, timeZone } = report;
  const updated = new Date(fetchedAt).toLocaleString("en-GB", { timeZone, dateStyle: "medium", timeStyle: "short" });
  // These two are said higher up.
  const said = [forecastNote?.code, "history_loading"];
  return h(
    "ul.notes",
    { "aria-label": "About these figures" },
    warnings.map(({ code, message }) => !said.includes(code) && h("li.warning", {}, message)),
    h("li", {}, `Updated ${updated} (${timeZone}).`),
  );
}
