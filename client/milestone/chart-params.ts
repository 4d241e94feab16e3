import type { ChartOptions } from "../charts/types.js";
import { readChoice, readDays, readFlag, readList } from "../routing/params.js";

/** The options in the address that all of the page's charts share. */
export function readLinkedOptions(query: URLSearchParams): Partial<ChartOptions> {
  const [from, to] = readDays(query, "zoom", 2);
  const [selected = null] = readDays(query, "day", 1);
  return { hideOffDays: readFlag(query, "hideOffDays"), zoom: from && to ? [from, to] : null, selected };
}

export function readMainChart(query: URLSearchParams): { type: "burndown" | "burnup"; options: Partial<ChartOptions> } {
  return {
    type: readChoice(query, "chart", ["burndown", "burnup"]),
    options: { ...readLinkedOptions(query), hidden: readList(query, "hidden") },
  };
}
