import type { Report } from "../../shared/report/types.js";
import { STATUS_WORDS } from "../../shared/report/wording.js";
import { h, type Markup } from "../dom/markup.js";

export function statusPill({ status, milestone, totals }: Report): Markup {
  if (!totals.open && !totals.closed) return h("span.status", {}, "empty");
  const unknown = milestone.state === "closed" ? "closed" : milestone.due ? "no forecast" : "no due date";
  return h(`span.status.${status}`, {}, status === "unknown" ? unknown : STATUS_WORDS[status]);
}

/** A bar for a percentage that is also given in words. */
export const meter = (percent: number): Markup => h("span.meter", { style: { "--part": `${percent}%` } });
