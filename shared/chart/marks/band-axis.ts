import { max } from "d3-array";
import { bandScale } from "../band-scale.js";
import type { Frame } from "../frame.js";
import type { Mark } from "../mark.js";
import { fitText, textWidth } from "../text.js";
import { bottomAxis, type Tick } from "./bottom-axis.js";

const GAP = 8;
/** Rather than cut labels shorter than this, the axis skips some. */
const MIN_CUT_WIDTH = 64;
/** How far a label may reach past the frame, into its margins. */
const OVERHANG = 20;

/** An x axis with one equal band for each name. Where it must skip names, it keeps the last. */
export function bandAxis(names: readonly string[], frame: Frame): Mark {
  const bandOf = bandScale(names.length, frame);
  const { width } = bandOf(0);
  const needed = Math.min(MIN_CUT_WIDTH, max(names, (name) => textWidth(name)) ?? 0) + GAP;
  const stride = Math.ceil(needed / width);
  const ticks = names.flatMap((name, index): Tick[] => {
    if ((names.length - 1 - index) % stride) return [];
    const { centre } = bandOf(index);
    const toEdge = Math.min(centre - frame.left, frame.right - centre) + OVERHANG;
    return [[centre, fitEnd(name, Math.min(stride * width - GAP, 2 * toEdge))]];
  });
  return bottomAxis(ticks, frame, "band-ticks");
}

/** Cuts text at its start, because names in a series ("Web sprint 7", "Web sprint 8") differ at their end. */
function fitEnd(text: string, width: number): string {
  const reverse = (letters: string): string => [...letters].reverse().join("");
  return reverse(fitText(reverse(text), width));
}
