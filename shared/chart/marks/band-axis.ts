import { max } from "d3-array";
import { bandScale } from "../band-scale.js";
import type { Frame } from "../frame.js";
import type { Mark } from "../mark.js";
import { fitText, textWidth } from "../text.js";
import { bottomAxis, type Tick } from "./bottom-axis.js";

const GAP = 6;
/** Rather than cut labels shorter than this, the axis skips some. */
const MIN_CUT_WIDTH = 48;
/** How far a label may reach past the frame, into its margins. */
const OVERHANG = 20;

const widest = (names: readonly string[]): number => max(names, (name) => textWidth(name)) ?? 0;

/** An x axis with one equal band for each name. Where it must skip names, it keeps the last. */
export function bandAxis(names: readonly string[], frame: Frame): Mark {
  const bandOf = bandScale(names.length, frame);
  const { width } = bandOf(0);
  const labels = widest(names) + GAP > width ? withoutSharedWords(names) : names;
  const stride = Math.ceil((Math.min(MIN_CUT_WIDTH, widest(labels)) + GAP) / width);
  const ticks = labels.flatMap((label, index): Tick[] => {
    if ((labels.length - 1 - index) % stride) return [];
    const { centre } = bandOf(index);
    const toEdge = Math.min(centre - frame.left, frame.right - centre) + OVERHANG;
    return [[centre, fitName(label, Math.min(stride * width - GAP, 2 * toEdge))]];
  });
  return bottomAxis(ticks, frame, "band-ticks");
}

/** Drops the first words that a name shares with another: "Web sprint 7" and "Web sprint 8" become "7" and "8". */
function withoutSharedWords(names: readonly string[]): string[] {
  const split = names.map((name) => name.split(" "));
  return split.map((words) => {
    const isShared = (word: string, at: number): boolean =>
      !/\d/.test(word) && split.some((other) => other !== words && other[at] === word);
    return words.slice(words.findIndex((word, at) => !isShared(word, at))).join(" ");
  });
}

/** A name whose only number is its end, such as "storefront-sprint-7", is cut at its start. */
function fitName(text: string, width: number): string {
  const reverse = (letters: string): string => [...letters].reverse().join("");
  return /^\D+[\d.]+$/.test(text) ? reverse(fitText(reverse(text), width)) : fitText(text, width);
}
