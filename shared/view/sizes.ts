import type { View } from "./view.js";

const GAP = "[\\s:/_=-]";
const UNIT = `(?:story${GAP}*)?(?:pts?|points?|sps?)`;
const QUALIFIER = `(?:(?:t?-?shirt|tee|story|task|issue|dev|estimated|level.of)${GAP}*)?`;
const WORD = `${QUALIFIER}(?:siz(?:e|ing)|${UNIT}|est(?:imat(?:e|ed|ion))?|weight|effort|loe|t-?shirt)(?:${GAP}(?:level|estimate|size|points))?`;
const NUMBER = "(\\d+(?:[.,]\\d+)?|\\.\\d+)\\+?";
const NAME = "(\\d?\\p{L}[\\p{L}\\d _-]*?)";
/** Emoji and punctuation, which teams put around label names. */
const DECORATION = "[^\\p{L}\\d]*?";
const START = `^(?::\\w+:)?${DECORATION}`;
/** The label's end, or a remark such as "(2-3 days)" or "- medium". */
const END = `(?:${DECORATION}$|\\s*[(\\[]|[):\\]]\\s*\\p{L}|\\s[-–—|]\\s)`;
const NOT_A_TIME = "(?![\\s(-]*(?:[hdw]|hrs?|(?:hour|day|week|month)s?)\\b|\\s-\\s\\d)";
/** What else teams count in points. */
const NOT_A_SIZE =
  "bount|reward|award|prize|bonus|karma|credit|score|grade|value|benefit|impact|priorit|severity|urgen|risk|spent|actual|hack|\\b(?:xp|bv)\\b";

const USUAL_SPELLINGS = [
  // 3 points, feature (1 point)
  `^(?!.*(?:${NOT_A_SIZE}))(?:${DECORATION}|.*?(?:[(\\[]|${GAP}))${NUMBER}${GAP}*${UNIT}${DECORATION}$`,
  // size: 3, effort: (2) average, size: M (5)
  `${START}${WORD}${GAP}*(?:\\p{L}* ?[(\\[]|[~#])?${NUMBER}(?:${GAP}*${UNIT})?${NOT_A_TIME}(?:${END}|${GAP}(?:x*[sl]|m|small|medium|large)$)`,
  // size/XL, Size: Medium (2-3 days)
  `${START}${WORD}(?=[^\\p{L}\\d])${DECORATION}${NAME}${END}`,
  // medium effort
  `${START}${NAME}${GAP}(?:effort|sized?)${DECORATION}$`,
].map((pattern) => new RegExp(pattern, "iu"));

/** Each row names one size. A name that `sizes` lacks takes the points of the first in its row that `sizes` has. */
const SYNONYMS = [
  "xs xsmall extrasmall verysmall verylow tiny trivial minimal xxs",
  "s small low easy",
  "m medium med mid moderate average",
  "l large high big hard",
  "xl xlarge extralarge verylarge veryhigh huge",
  "xxl xxlarge 2xl",
].map((row) => row.split(" "));

const withoutGaps = (name: string): string => name.replace(/[ _-]/g, "");

const withDecimals = (text: string): string =>
  text.replace(/(?:(?<=\d) )?(?:½|\b1\/2\b)/, ".5").replace(/(?:(?<=\d) )?(?:¼|\b1\/4\b)/, ".25");

/** Gives a function from a label's name to its points, or to null when it is not a size label. */
export function sizeReader({ sizeLabel, sizes }: Pick<View, "sizeLabel" | "sizes">): (label: string) => number | null {
  const patterns = sizeLabel ? [new RegExp(sizeLabel, "i")] : USUAL_SPELLINGS;
  const named = new Map(Object.entries(sizes).map(([name, points]) => [withoutGaps(name), points]));

  function pointsOf(size: string): number | undefined {
    if (Object.hasOwn(sizes, size)) return sizes[size];
    const number = withDecimals(size).replace(",", ".");
    if (/^(\d{1,7}|\d{0,7}\.\d+)$/.test(number)) return Number(number);
    const name = withoutGaps(size);
    const names = [name, ...(SYNONYMS.find((row) => row.includes(name)) ?? [])];
    return names.map((each) => named.get(each)).find((points) => points !== undefined);
  }

  return (label) => {
    const text = sizeLabel ? label : withDecimals(label);
    for (const pattern of patterns) {
      const size = pattern.exec(text)?.[1]?.trim().toLowerCase();
      const points = size ? pointsOf(size) : undefined;
      if (points !== undefined) return points;
    }
    return null;
  };
}

/** Gives a function from a size field's value to its points. An option is read as the label `size: <option>` would be. */
export function fieldSizeReader({ sizes }: Pick<View, "sizes">): (value: number | string | null) => number | null {
  const sizeOf = sizeReader({ sizeLabel: null, sizes });
  return (value) => {
    if (typeof value !== "string") return value !== null && value >= 0 ? value : null;
    const name = value.trim().toLowerCase();
    return Object.hasOwn(sizes, name) ? (sizes[name] as number) : sizeOf(`size: ${name}`);
  };
}
