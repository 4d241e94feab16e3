import type { View } from "./view.js";

const GAP = "[\\s:/_=-]";
const UNIT = "(?:pts?|points?|sp)";
const WORD = `(?:size|(?:story${GAP}*)?points?|pts?|sp|estimate|weight|effort)`;
const NUMBER = "\\d+(?:[.,]\\d+)?";
/** Emoji and punctuation, which teams put around label names. */
const DECORATION = "[^\\p{L}\\d]*";

const USUAL_SPELLINGS = [
  `^${DECORATION}${WORD}${GAP}*(${NUMBER})${GAP}*${UNIT}?${DECORATION}$`,
  `^${DECORATION}${WORD}${GAP}+(\\p{L}[\\p{L}\\d -]*?)${DECORATION}$`,
  `(?:^|[(\\[]|${GAP})(${NUMBER})${GAP}*(?:story${GAP}*)?${UNIT}${DECORATION}$`,
].map((pattern) => new RegExp(pattern, "iu"));

/** Gives a function from a label's name to its points, or to null when it is not a size label. */
export function sizeReader({ sizeLabel, sizes }: Pick<View, "sizeLabel" | "sizes">): (label: string) => number | null {
  const patterns = sizeLabel ? [new RegExp(sizeLabel, "i")] : USUAL_SPELLINGS;
  return (label) => {
    for (const pattern of patterns) {
      const size = pattern.exec(label)?.[1]?.trim().toLowerCase() ?? "";
      if (Object.hasOwn(sizes, size)) return sizes[size] as number;
      if (/^\d{1,7}([.,]\d+)?$/.test(size)) return Number(size.replace(",", "."));
    }
    return null;
  };
}
