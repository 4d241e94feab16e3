import { type ChartNode, node } from "../chart/node.js";
import { fitText, textWidth } from "../chart/text.js";
import type { Report } from "../report/types.js";
import { formatAmount, percentDone, type ShownStatus, shownStatus, statusWords } from "../report/wording.js";
import { imageAttributes, toXml } from "./xml.js";

const HEIGHT = 20;
const FONT_SIZE = 11;
const PADDING = 5;
const MAX_TITLE_WIDTH = 220;

/** Each has a contrast of 4.5 or more with white. */
const FILLS: Readonly<Record<ShownStatus, string>> = {
  done: "#7046d1",
  "on-track": "#17794a",
  "at-risk": "#b45309",
  "carried-over": "#b45309",
  "carry-over-unknown": "#2160d4",
  late: "#c62f3e",
  unknown: "#2160d4",
  empty: "#2160d4",
};

/** A badge such as "v2.1 | 62% · on track". */
export function badgeSvg(report: Report): string {
  const { milestone } = report;
  const status = shownStatus(report);
  const title = fitText(milestone.title, MAX_TITLE_WIDTH, FONT_SIZE);
  const percent = percentDone(report);
  const done = percent === null ? `${formatAmount(report.progress.done, report.unit)} done` : `${percent}%`;
  const carried = ` done, ${report.totals.open > 0 ? "some" : "rest"} carried over`;
  const words = status === "carried-over" ? carried : ` · ${statusWords(report)}`;
  const progress = done + (status === "unknown" ? " done" : words);
  const notes = (report.without.length > 0 ? " (what-if)" : "") + (report.history.loading ? " (history loading)" : "");
  const message = (status === "empty" ? "no issues" : progress) + notes;
  const widthOf = (text: string): number => Math.ceil(textWidth(text, FONT_SIZE)) + 2 * PADDING;
  const split = widthOf(title);
  const width = split + widthOf(message);
  const text = (words: string, x: number): ChartNode =>
    node("text", { x, y: 14, "text-anchor": "middle", fill: "#fff" }, words);

  return toXml(
    node("svg", imageAttributes(width, HEIGHT, FONT_SIZE), [
      node("title", {}, `${milestone.title} | ${message}`),
      node("rect", { width, height: HEIGHT, rx: 3, fill: FILLS[status] }),
      node("path", { d: `M${split} 0H3a3 3 0 0 0-3 3v14a3 3 0 0 0 3 3H${split}z`, fill: "#434c5a" }),
      text(title, split / 2),
      text(message, (split + width) / 2),
    ]),
  );
}
