import { dayFromNumber, dayNumber } from "../../shared/calendar/day.js";
import { zoneNamed } from "../../shared/calendar/zone.js";
import { formatDay } from "../../shared/report/wording.js";
import { viewToQuery } from "../../shared/view/resolve.js";
import { DEFAULT_VIEW, type View } from "../../shared/view/view.js";
import { baseView, flag } from "../app/views.js";
import { h, type Markup } from "../dom/markup.js";
import { checkbox, type InputEvent } from "../parts/inputs.js";
import { nowFor } from "../parts/reports.js";
import type { Context } from "./context.js";

/** Puts a view key in the address, or takes it out where that gives the same. */
export function setView<Key extends keyof View>({ app, targets }: Context, key: Key, value: View[Key]): void {
  app.set({ [key]: viewToQuery({ [key]: value }, baseView(app, targets[0].repo)).get(key) });
}

export function controls(context: Context): Markup {
  const { app, view, report, targets } = context;

  function countOffDays(counted: boolean): void {
    app.set({ countOffDays: counted ? "1" : null });
    if (counted) return;
    // Where the week had no days off to begin with, there must be some to leave out.
    const { offDays } = baseView(app, targets[0].repo);
    if (!offDays[0] || /^(none)?$/i.test(`${app.route().query.get("offDays")}`)) {
      setView(context, "offDays", offDays[0] ? offDays : DEFAULT_VIEW.offDays);
    }
  }

  function whatIf(text: string, key: "start" | "due"): Markup {
    // A year that is still being typed is out of range, and so is passed over.
    const onchange = ({ target }: InputEvent): unknown =>
      target.validity.valid && app.set({ [key]: target.value || null });
    const value = view[key] ?? report.milestone[key] ?? "";
    return h("label", {}, text, h("input", { type: "date", min: "1970-01-01", max: "2199-12-31", value, onchange }));
  }

  return h(
    "div.controls",
    {},
    h(
      "div",
      {},
      checkbox("Count days off", !view.offDays[0] && !view.holidays[0], countOffDays),
      checkbox("Hide days off", flag(app, "hideOffDays"), (on) => app.set({ hideOffDays: on ? "1" : null })),
      checkbox("Pull requests", view.pullRequests, (on) => setView(context, "pullRequests", on)),
    ),
    h("div", {}, whatIf("What-if start", "start"), whatIf("What-if due", "due")),
  );
}

/** Shows the page as it stood on a past day. Its right end is the present. */
export function timeSlider({ app, snapshot, view, report }: Context): Markup {
  const { closedAt } = snapshot.milestone;
  const first = dayNumber(report.milestone.start);
  const end = zoneNamed(view.timeZone).dayOf(closedAt ? Date.parse(closedAt) : nowFor(app, snapshot));
  const max = end - first;
  const value = view.asOf ? Math.max(0, Math.min(max, dayNumber(report.today) - first)) : max;
  const text = view.asOf ? formatDay(report.today) : closedAt ? "The end" : "Today";
  function oninput({ target }: InputEvent): void {
    const index = Number(target.value);
    app.set({ asOf: index < max ? dayFromNumber(first + index) : null });
  }
  return (
    max > 0 &&
    h(
      "label.slider",
      {},
      "As of",
      h("input", { type: "range", max, value, "aria-valuetext": text, oninput }),
      h("b", { "aria-hidden": "true" }, text),
    )
  );
}
