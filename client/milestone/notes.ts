import { h, type Markup } from "../dom/markup.js";
import { ago } from "../parts/age.js";
import { messageOf } from "../parts/problem.js";
import type { Context } from "./context.js";

const age = ({ app, snapshot }: Context): string => ago(app.now() - Date.parse(snapshot.fetchedAt));

/** What a reader must know before trusting the chart: that it is old, or that history is still being read. */
export function dataBanners(context: Context, error: unknown): Markup {
  const { stale, history } = context.snapshot;
  const reason = error ? messageOf(error) : "GitHub is not answering; this page keeps trying.";
  return h(
    "div.alerts",
    { key: "data", role: "status" },
    (stale || !!error) && h("p.banner", {}, h("b", {}, `Stale: last updated ${age(context)}. `), reason),
    history.loading &&
      h(
        "p.banner.calm",
        {},
        "Loading history; past days may still change. ",
        h("progress", { "aria-label": "History read", value: history.progress }),
      ),
  );
}

export function notes(context: Context): Markup {
  const { warnings, forecastNote } = context.report;
  // These two are said higher up.
  const said = [forecastNote?.code, "history_loading"];
  return h(
    "ul.notes",
    { "aria-label": "About these figures" },
    warnings.map(({ code, message }) => !said.includes(code) && h("li.warning", {}, message)),
    h("li", {}, `Updated ${age(context)}.`),
  );
}
