import type { Range } from "../../report/types.js";
import { formatRange } from "../../report/wording.js";
import type { Frame } from "../frame.js";
import type { Mark } from "../mark.js";
import { round } from "../numbers.js";
import { color } from "../palette.js";
import { BLOCK_SWATCH, type Series } from "../scene.js";
import { path, stroke } from "../shapes.js";

function usualSeries(usual: Range): Series {
  const paint = { fill: color("forecast"), "fill-opacity": 0.14, ...stroke(color("forecast"), 0.75, "2 3") };
  return { key: "usual", label: `Usually ${formatRange(usual)}`, paint, swatch: BLOCK_SWATCH };
}

/** A band across the chart, from the low to the high end of what the team usually finishes. */
export function usualRange(usual: Range, { left, right, y }: Frame): Mark {
  const series = usualSeries(usual);
  const band = `M${left} ${round(y(usual.high))}H${round(right)}V${round(y(usual.low))}H${left}z`;
  return { legend: [series], nodes: { axes: [path(series.key, band, series.paint)] } };
}
