import { node } from "../../shared/chart/node.js";
import { PALETTE } from "../../shared/chart/palette.js";
import { fitText } from "../../shared/chart/text.js";
import type { ImageOptions } from "../../shared/export/image-options.js";
import { imageAttributes, toXml } from "../../shared/export/xml.js";

const BADGE = { width: 96, height: 20, theme: "light" } as const;
const MESSAGE = "History is loading from GitHub. Reload in a moment.";
const SHORT_MESSAGE = "history loading";
const LONG_FROM_WIDTH = 360;

/** Stands in for a chart, or by default a badge, that is not ready. A README would show an error as a broken image. */
export function loadingSvg({ width, height, theme }: Pick<ImageOptions, "width" | "height" | "theme"> = BADGE): string {
  const shade = theme === "dark" ? 1 : 0;
  const isWide = width >= LONG_FROM_WIDTH;
  const fontSize = isWide ? 13 : 11;
  const place = { x: width / 2, y: height / 2 + 4, "text-anchor": "middle", fill: PALETTE.muted[shade] };
  return toXml(
    node("svg", imageAttributes(width, height, fontSize), [
      node("title", {}, MESSAGE),
      node("rect", { width, height, rx: 3, fill: PALETTE.surface[shade] }),
      node("text", place, isWide ? MESSAGE : fitText(SHORT_MESSAGE, width, fontSize)),
    ]),
  );
}
