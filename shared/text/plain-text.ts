// Anyone who can edit a milestone writes this text, so every pattern here takes time in proportion to its length.

import { MONTH_NAMES } from "./month-names.js";

/** How plain text spells the months. */
export const MONTHS = MONTH_NAMES.map(([short]) => short as string);

const MONTH_BY_NAME = new Map(MONTH_NAMES.flatMap((names) => names.map((name) => [name.toLowerCase(), names[0]])));

const FULL_WIDTH = /[！-～…]/g;
const STRUCK_OUT = /~~[^~\n]{1,80}~~/g;
const URL_OR_TAG = /https?:\/\/[^\s)]+|<\/?[a-z][^<>\n]{0,80}>|&nbsp;/gi;
const WEEKDAY =
  /\(?\b(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|mon|tues?|wed|thu|thurs?|fri|sat|sun)\b\.?(?:\)|,)?/gi;
const TIME_OF_DAY =
  /(?:(?<=\d)T|,? (?:at |@ )?)\d\d?(?::\d\d(?::[\d.]{2,9})?(?: ?[ap]m\b|Z|[+-]\d\d:\d\d)?| ?[ap]m\b)(?: (?:UTC|GMT|[A-Z]{1,3}T)\b)?/gi;

/** Strips Markdown, weekdays and times of day, and leaves one spelling for spaces, dashes and each month. */
export function plainText(markdown: string): string {
  return markdown
    .replace(FULL_WIDTH, (character) => character.normalize("NFKC"))
    .replace(/\r|<br ?\/?>/gi, "\n")
    .replace(STRUCK_OUT, " ")
    .replace(URL_OR_TAG, " ")
    .replace(/[*`"]/g, "")
    .replace(/_|[^\S\n]/g, " ")
    .replace(/[\p{Pd}−]/gu, "-")
    .replace(/(?:(\d{4})[年년] ?)?(\d\d?)[月월] ?(\d\d?)[日일]/g, (_, year, month, day) =>
      [MONTHS[month - 1], day, year].join(" "),
    )
    .replace(WEEKDAY, " ")
    .replace(/\p{L}+/gu, (word) => MONTH_BY_NAME.get(word.toLowerCase()) ?? word)
    .replace(/ {2,}/g, " ")
    .replace(TIME_OF_DAY, "")
    .replace(/\bthe (?=\d)/gi, "");
}
