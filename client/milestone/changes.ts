import type { Change } from "../../shared/report/types.js";
import { formatChange, formatDay } from "../../shared/report/wording.js";
import { h, type Markup } from "../dom/markup.js";
import type { Context } from "./context.js";
import { issueLink, listCard } from "./issues.js";

export type Movement = Omit<Change, "kind"> & { kind: Change["kind"] | "closed" };

export function changesCard(context: Context): Markup {
  const latestFirst = [...context.report.changes].reverse();
  // With a year on all dates or on none, the columns line up.
  const { today } = context.report;
  const withYear = latestFirst.some(({ date }) => date.slice(0, 4) !== today.slice(0, 4));
  const time = ({ date }: Change): Markup =>
    h(withYear ? "time.long" : "time", { datetime: date }, formatDay(date, withYear ? undefined : today));
  return listCard(context, "Scope changes", latestFirst, "The scope has not changed.", (change) =>
    movementRow(context, change, time(change)),
  );
}

export function movementRow(context: Context, { date, repo, issue, kind, delta }: Movement, time?: Markup): Markup {
  const found = context.report.issues.find((one) => one.number === issue && one.repo === repo);
  return h(
    "li",
    { key: date + repo + issue + kind },
    h("span.when", {}, time, h("span.kind", {}, kind)),
    h("div.grow", {}, found ? issueLink(context, found) : `#${issue}`),
    h("span.amount", {}, delta ? formatChange(delta) : 0),
  );
}
