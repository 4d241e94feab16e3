import { node } from "../../shared/chart/node.js";
import { imageAttributes, toXml } from "../../shared/export/xml.js";

/** An SVG that stands in for a chart or a badge that is not ready. A README would show an error as a broken image. */
export function placeholderSvg({ width, height } = { width: 110, height: 20 }): string {
  const text = width >= 300 ? "The chart is loading. Reload in a few seconds." : "loading…";
  return toXml(
    node("svg", imageAttributes(width, height, 12), [
      node("title", {}, text),
      node("rect", { width, height, rx: 3, fill: "#434c5a" }),
      node("text", { x: width / 2, y: height / 2 + 4, "text-anchor": "middle", fill: "#fff" }, text),
    ]),
  );
}
