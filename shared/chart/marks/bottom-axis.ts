import type { Frame } from "../frame.js";
import type { Mark } from "../mark.js";
import { group, node } from "../node.js";
import { round } from "../numbers.js";
import { color } from "../palette.js";
import { path } from "../shapes.js";

export type Tick = readonly [x: number, label: string];

/** The baseline, with ticks and their labels below it. `part` names the group of labels. */
export function bottomAxis(ticks: readonly Tick[], { left, right, bottom }: Frame, part: string): Mark {
  const tickLines = ticks.map(([x]) => `M${round(x)} ${round(bottom)}v4`).join("");
  const labels = ticks.map(([x, label]) => node("text", { x: round(x), y: bottom + 19 }, label));
  return {
    nodes: {
      axes: [
        path("baseline", `M${left} ${round(bottom)}H${round(right)}${tickLines}`, {
          stroke: color("muted"),
          "stroke-opacity": 0.55,
        }),
        group(part, labels, { "text-anchor": "middle", fill: color("muted") }),
      ],
    },
  };
}
