import type { Report } from "../../report/types.js";
import { formatAmount, formatDay } from "../../report/wording.js";
import { group, node } from "../node.js";
import { color } from "../palette.js";
import type { Canvas, Scene } from "../scene.js";
import { wrapText } from "../text.js";

const LINE_HEIGHT = 18;

/** Why a Report has no work to draw; undefined if it has some. */
export function whyEmpty({ days, milestone, today, unit, totals, history, people }: Report): string | undefined {
  const planned = totals.remaining ? formatAmount(totals.remaining, unit) : formatAmount(totals.open, "issues");
  if (!days.length)
    return `Starts on ${formatDay(milestone.start, today)}${totals.open ? ` with ${planned} planned` : ""}`;
  if (days.some((row) => row.scope + row.carriedOver > 0)) return undefined;
  if (history.loading) return "Reading the history…";
  return unit === "points" && people.length ? "No issue has a size yet" : "No issues to count yet";
}

/** A message in place of a chart, so that a chart is never just blank. */
export function emptyScene({ width, height }: Canvas, message: string): Scene {
  const lines = wrapText(message, width - 8, height / LINE_HEIGHT).map((line, index, { length }) =>
    node("text", { x: width / 2, y: height / 2 + (index - (length - 1) / 2) * LINE_HEIGHT }, line),
  );
  const text = group("message", lines, { "text-anchor": "middle", fill: color("muted") });
  return { nodes: [text], series: [], summary: message, caption: "" };
}
