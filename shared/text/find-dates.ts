import { MONTHS } from "./plain-text.js";

/** A date or a range of dates in one line of plain text. */
export interface Mention {
  readonly text: string;
  readonly index: number;
  /** The date, or the range's first. In `2-13 Mar` it is `2 Mar`. */
  readonly first: string;
  readonly last: string | null;
}

// No repeat below is unbounded, so a search takes time in proportion to the line's length.

const anyOf = (...patterns: string[]): string => `(?:${patterns.join("|")})`;
const withEachSeparator = (form: (separator: string) => string): string => anyOf(...["-", "/", "\\. ?"].map(form));

const MONTH = `${anyOf(...MONTHS)}(?![a-z])`;
const DAY = "\\d\\d?(?:st|nd|rd|th|er|º)?";
const YEAR = "(?:(?:19|20)\\d\\d|['’]\\d\\d)";
const THEN_YEAR = `(?:(?:\\.?,? ?|[-/]| de )${YEAR})?`;
const START = "(?<![a-z\\d#]|\\d[./])";
const END = "(?![a-z\\d%]|[./]\\d)";
/** The 5 in "Sprint 5 Mar 2026" is no day. */
const NOT_A_COUNT = "(?<!\\b(?:sprint|iteration|milestone|cycle|phase|week|release)[ -])";

const MONTH_FIRST = `${MONTH}\\.?[ /-]?${DAY}`;
const DAY_FIRST = `${DAY}\\.?[ /-]?(?:of |de )?${MONTH}(?!\\.? \\d\\d?\\b)`;
const DAY_FIRST_SHORT_YEAR = anyOf(`\\d\\d?[/-]${MONTH}[/-]\\d\\d`, `${NOT_A_COUNT}${DAY} ${MONTH} \\d\\d`);
const DOTTED = "\\d\\d?\\.\\d\\d?(?:\\.\\d{4}|\\.\\d\\d|\\.(?!\\.))?";

const DATE = anyOf(
  `${withEachSeparator((by) => `\\d{4}${by}\\d\\d?${by}\\d\\d?`)}(?!\\d|\\.\\d)`,
  anyOf(
    "20\\d\\d[01]\\d[0-3]\\d",
    withEachSeparator((by) => `\\d\\d?${by}\\d\\d?${by}(?:\\d{4}|\\d\\d)`),
    `${DAY_FIRST_SHORT_YEAR}(?![ -]${MONTH})`,
    `${anyOf(MONTH_FIRST, DAY_FIRST)}${THEN_YEAR}`,
    "\\d\\d?/\\d\\d?",
    DOTTED,
    `\\d\\d-\\d\\d(?! ${MONTH})`,
  ) + END,
);

const TO_WORD = "\\.?,? (?:to|until|till?|through(?: to)?|thru|and|bis|au|al?|até|tot) ";
const TO = anyOf(" ?(?:-{1,2}>?|[~→>|]|➡️?|=>|\\.{2,3}) ?", TO_WORD);
/** In "Checkout 2 - 13 Mar" the 2 belongs to the name. */
const DAY_THEN_TO = `(?:(?<![a-z] )|(?<=from )|(?!\\d\\d? -))(?<firstDay>${DAY})\\.?${TO}`;
const NOT_AN_AMOUNT = "(?! (?:days?|weeks?|working|points?|issues?)\\b)";

const MENTION = new RegExp(
  START +
    anyOf(
      `(?<first>${DATE})(?:${TO}|/|(?<=\\d{4}-\\d\\d-\\d\\d) )(?<last>${DATE})`,
      `(?<monthAndDay>${MONTH_FIRST})${TO}(?<lastDay>${DAY}${THEN_YEAR})${END}${NOT_AN_AMOUNT}`,
      `${DAY_THEN_TO}(?<dayAndMonth>${DAY_FIRST}${THEN_YEAR}|(?<=\\. ?- ?)${DOTTED})${END}(?!${TO}${DATE})`,
      `(?:${NOT_A_COUNT}|(?!\\d\\d?[ -]${MONTH}))(?<lone>${DATE})`,
    ),
  "gi",
);

/** Finds what has the shape of a date or a range. Whether it is one, and which, is for the caller to settle. */
export function findDates(line: string): Mention[] {
  return [...line.matchAll(MENTION)].map(({ 0: text, index, groups = {} }) => {
    const { first, last, monthAndDay, lastDay, firstDay, dayAndMonth, lone } = groups;
    if (monthAndDay) return { text, index, first: monthAndDay, last: `${monthAndDay.slice(0, 3)} ${lastDay}` };
    if (dayAndMonth)
      return {
        text,
        index,
        first: dayAndMonth.replace(/\d+/, `${Number.parseInt(firstDay ?? "", 10)}`),
        last: dayAndMonth,
      };
    return { text, index, first: first ?? lone ?? text, last: last ?? null };
  });
}
