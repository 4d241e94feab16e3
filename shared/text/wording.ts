// What the words around a date say about it. `before` is the plain text that leads up to the date, kept short.

const START_WORD =
  "start(?:s|ed|ing)?|beg[ia]n(?:s|n|ning)?|commenc(?:es|ing)|kick(?:s|ed)?[ -]?off|from|week of|w/c|in[ií]cio|d[ée]but";
const NO_MORE_WORDS = "[^\\p{L}\\d]*$";
const START_PHRASE = new RegExp(
  `(?<![a-z])(?:${START_WORD})(?:[ -]?(?:date|day|datum))?(?: (?:is|on|at|from|of (?:the )?sprint))*${NO_MORE_WORDS}`,
  "iu",
);
const START_LABEL = /^[ >-]*start(?:[ -]?date)?[ :]+/i;
const EMOJI_CODE = /:[a-z ]+:(?= )/g;
const CLAUSE_BREAK = /(?:[,(|]| - )(?=.*\p{L})/u;

/** Words that name no subject but the milestone itself. */
const OWN_WORDS = new Set(
  `sprint iteration milestone cycle project work development dev we it this the our current
  date dates duration period timeline timeframe time frame timebox schedule range when
  planned actual expected estimated target scheduled official officially two weeks
  will is run runs running lasts covers goes from between for of to on v s q
  fecha data de du del von vom zeitraum`.split(/\s+/),
);

const OTHER_EVENT =
  "freeze|frozen|vacation|holidays?|leave|away|out|off|ooo|pto|offsite|conference|qa|uat|testing|beta|rc|" +
  "review|demo|retro|retrospective|rollout|window|previous|last|next";
const END_WORD = "due|end(?:s|ing)?|until|till|through|to|by|before|deadline|eta|target|w/e|ships?|launch|release";
const NAMES_OTHER_EVENT = new RegExp(`\\b(?:${OTHER_EVENT}|week \\d)\\b`, "i");
const INTRODUCES_OTHER_DATE = new RegExp(
  `\\b(?:${OTHER_EVENT}|${END_WORD}|version|v)(?: date| on)?${NO_MORE_WORDS}`,
  "iu",
);

export const wordsOf = (text: string): string[] => text.toLowerCase().match(/\p{L}+/gu) ?? [];

/** The text that follows a line's `start:` or `startdate`, or null if the line does not begin so. */
export function afterStartLabel(line: string): string | null {
  const label = START_LABEL.exec(line);
  return label && line.slice(label[0].length);
}

/** What is said to start on the date: "This sprint " for "This sprint starts on ". Null if nothing is. */
export function subjectOfStart(before: string): string | null {
  const phrase = START_PHRASE.exec(before);
  return phrase && before.slice(0, phrase.index);
}

/** Whether the last clause speaks of nothing but the milestone, which it may call by the words of its title. */
export function isAboutMilestone(before: string, titleWords: readonly string[]): boolean {
  const clauses = before.replace(EMOJI_CODE, "").replace(START_PHRASE, "from").split(CLAUSE_BREAK);
  const isOwn = (word: string): boolean => OWN_WORDS.has(word) || titleWords.includes(word);
  return wordsOf(clauses.pop() ?? "").every(isOwn) && !clauses.some(namesOtherEvent);
}

/** Whether the text speaks of something with dates of its own, such as a code freeze or someone's holiday. */
export const namesOtherEvent = (text: string): boolean => NAMES_OTHER_EVENT.test(text);

/** Whether the last word makes what follows an end, a version, or another event's date. */
export const introducesOtherDate = (before: string): boolean => INTRODUCES_OTHER_DATE.test(before);
