import { formatNumber } from "../../report/wording.js";
import type { Frame } from "../frame.js";
import type { Mark } from "../mark.js";
import { group, node } from "../node.js";
import { round } from "../numbers.js";
import { color } from "../palette.js";
import { path } from "../shapes.js";

/** The y axis: a label at each tick, and a grid line at each but zero. */
export function valueAxis({ left, right, y, valueTicks }: Frame): Mark {
  const gridLines = valueTicks.slice(1).map((value) => `M${left} ${round(y(value))}H${round(right)}`);
  const labels = valueTicks.map((value) => node("text", { x: left - 8, y: round(y(value) + 4) }, formatNumber(value)));
  return {
    nodes: {
      axes: [
        path("grid", gridLines.join(""), { stroke: color("grid") }),
        group("value-ticks", labels, { "text-anchor": "end", fill: color("muted") }),
      ],
    },
  };
}
