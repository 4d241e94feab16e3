import { dayFromNumber } from "../../shared/calendar/day.js";
import { zoneNamed } from "../../shared/calendar/zone.js";
import type { Report } from "../../shared/report/types.js";
import { formatDay } from "../../shared/report/wording.js";
import type { Warning } from "../../shared/snapshot/types.js";
import { h, type Markup } from "../dom/markup.js";
import { ago } from "../parts/age.js";
import { button } from "../parts/inputs.js";
import { messageOf } from "../parts/problem.js";
import type { Context } from "./context.js";
import { setView } from "./controls.js";

const PULL_REQUESTS_LEFT_OUT = "pull_requests_left_out";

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

const clocks = new Map<string, Intl.DateTimeFormat>();

/** `4 Sep 2026, 09:30`, with the day spelled as everywhere else on the page. */
function formatInstant(instant: number, timeZone: string): string {
  const clock = clocks.get(timeZone) ?? new Intl.DateTimeFormat("en-GB", { timeZone, timeStyle: "short" });
  clocks.set(timeZone, clock);
  return `${formatDay(dayFromNumber(zoneNamed(timeZone).dayOf(instant)))}, ${clock.format(instant)}`;
}

/** A warning, with a button in place of the config key where the page has a switch for it. */
export function warningText(context: Context, { code, message }: Warning): Markup {
  if (code !== PULL_REQUESTS_LEFT_OUT) return message;
  const count = (): void => setView(context, "pullRequests", true);
  return [message.replace(/\. .*/, ". "), h("span.more", {}, button("Count pull requests", count))];
}

/** The warning that says why no issue is counted, if none is. */
export function whyNothingCounts({ warnings }: Report): Warning | undefined {
  const [empty, leftOut] = ["empty", PULL_REQUESTS_LEFT_OUT].map((code) => warnings.find((one) => one.code === code));
  return empty && (leftOut ?? empty);
}

export function notes(context: Context): Markup {
  const { warnings, forecastNote, fetchedAt, timeZone } = context.report;
  // These are said higher up.
  const said = [forecastNote?.code, "history_loading", "empty", whyNothingCounts(context.report)?.code];
  return h(
    "ul.notes",
    { "aria-label": "About these figures" },
    warnings.map((warning) => !said.includes(warning.code) && h("li.warning", {}, warningText(context, warning))),
    h("li", {}, `Updated ${formatInstant(Date.parse(fetchedAt), timeZone)} (${timeZone}).`),
  );
}
