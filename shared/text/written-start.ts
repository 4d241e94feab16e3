import { type Day, dayNumber } from "../calendar/day.js";
import { findDates, type Mention } from "./find-dates.js";
import { plainText } from "./plain-text.js";
import { type Clues, cluesOf, endsWhenDue, loneStart, looksLikeNumber, startOfRange, statedStart } from "./settle.js";
import {
  afterStartLabel,
  introducesOtherDate,
  isAboutMilestone,
  namesOtherEvent,
  subjectOfStart,
  wordsOf,
} from "./wording.js";

interface MilestoneText {
  readonly title: string;
  readonly description: string;
  readonly created: Day;
  readonly due: Day | null;
}

interface WrittenStart {
  readonly start: Day | null;
  readonly startInTitle?: true;
  /** A start that can be read as two dates, where nothing settles which. */
  readonly ambiguousStart?: string;
  /** What the description gives as the start, where that is no date. */
  readonly unreadableStart?: string;
}

/** A mention with the rest of its sentence, as far as the dates on either side. */
interface Phrase extends Mention {
  readonly before: string;
  readonly after: string;
  readonly inFirstLine: boolean;
}

/** Bounds the work on a description that is full of dates. Beyond these, only a `start:` line counts. */
const MAX_DATES = 100;
const CONTEXT_LENGTH = 120;
const MAX_QUOTED_LENGTH = 20;
const SENTENCE_END = /[.;!?] /;
/** A "Start date" heading, whose date stands on a later line. */
const START_HEADING = /^([ #>-]{0,9}start(?: date)?:?) ?\n[\n ]{0,9}/gim;

/** Reads a milestone's start from its description or, failing that, from its title. */
export function writtenStart({ title, description, created, due }: MilestoneText): WrittenStart {
  const plainTitle = plainText(title);
  const lines = plainText(description).replace(START_HEADING, "$1 ").trim().split("\n");
  const inTitle = phrasesOf([plainTitle]);
  const inDescription = phrasesOf(lines).filter((phrase, position) => position < MAX_DATES || isStartLine(phrase));
  const clues = cluesOf([...inTitle, ...inDescription], dayNumber(created), due === null ? null : dayNumber(due));
  const titleWords = wordsOf(plainTitle);

  const described =
    startLine(inDescription, clues) ??
    startSentence(inDescription, titleWords, clues) ??
    ownRange(inDescription, titleWords, clues) ??
    mistypedStartLine(lines);
  if (described?.start) return described;
  const titled = inTitle.map((phrase) => titleStart(phrase, clues)).find(Boolean);
  if (!titled?.start) return described ?? titled ?? { start: null };
  const unreadableStart = described?.unreadableStart;
  return { start: titled.start, startInTitle: true, ...(unreadableStart && { unreadableStart }) };
}

function phrasesOf(lines: readonly string[]): Phrase[] {
  return lines.flatMap((line, lineIndex) =>
    findDates(line).map((mention, position, all) => {
      const previous = all[position - 1];
      const before = line.slice(previous ? previous.index + previous.text.length : 0, mention.index);
      const after = line.slice(mention.index + mention.text.length, all[position + 1]?.index);
      return {
        ...mention,
        before: before.slice(-CONTEXT_LENGTH).split(SENTENCE_END).at(-1) ?? "",
        after: after.slice(0, CONTEXT_LENGTH).split(SENTENCE_END)[0] ?? "",
        inFirstLine: lineIndex === 0,
      };
    }),
  );
}

const unreadable = (text: string): WrittenStart => ({ start: null, unreadableStart: text.slice(0, MAX_QUOTED_LENGTH) });

/** "start: 2026-03-02", at the beginning of a line. */
const isStartLine = ({ before, index }: Phrase): boolean => before.length === index && afterStartLabel(before) === "";

function startLine(phrases: readonly Phrase[], clues: Clues): WrittenStart | null {
  const phrase = phrases.find(isStartLine);
  return phrase ? (statedStart(phrase, clues) ?? unreadable(phrase.first)) : null;
}

/** "start: 2026-03", whose digits do not have the shape of a date. */
function mistypedStartLine(lines: readonly string[]): WrittenStart | null {
  const digits = lines.map((line) => /^\d[\d./-]+\d/.exec(afterStartLabel(line) ?? "")?.[0]).find(Boolean);
  return digits ? unreadable(digits) : null;
}

/** "This sprint starts on March 2", but not "Code freeze starts on March 8". */
function startSentence(phrases: readonly Phrase[], titleWords: readonly string[], clues: Clues): WrittenStart | null {
  const starts = phrases
    .filter(({ before }) => subjectOfStart(before) !== null && isAboutMilestone(before, titleWords))
    .filter((phrase) => !looksLikeNumber(phrase.first) || phrase.before.includes(":") || endsWhenDue(phrase, clues))
    .map((phrase): WrittenStart => statedStart(phrase, clues) ?? unreadable(phrase.first));
  // What starts after the due date is the next sprint.
  return starts.find(({ start }) => start === null || clues.due === null || dayNumber(start) <= clues.due) ?? null;
}

/** The range that is the milestone's own, among any for holidays, freezes and phases. */
function ownRange(phrases: readonly Phrase[], titleWords: readonly string[], clues: Clues): WrittenStart | null {
  const ranges = phrases.filter((phrase) => startOfRange(phrase, clues));
  const isAlone = ranges.length === 1;

  function isOwn(range: Phrase): boolean {
    const { before, after, inFirstLine } = range;
    if (introducesOtherDate(before)) return false;
    const [isIntroduced, isExplained] = [before, after].map((text) => wordsOf(text).length > 0);
    if (isIntroduced && isAboutMilestone(before, titleWords)) return true;
    if (namesOtherEvent(`${before} ${after}`)) return false;
    if (!isIntroduced && !isExplained) return inFirstLine || endsWhenDue(range, clues);
    return isAlone && (clues.due === null ? inFirstLine && !isIntroduced : endsWhenDue(range, clues));
  }

  const range = ranges.find(isOwn);
  return range ? startOfRange(range, clues) : null;
}

function titleStart(phrase: Phrase, clues: Clues): WrittenStart | null {
  if (phrase.last !== null) return startOfRange(phrase, clues);
  const subject = subjectOfStart(phrase.before);
  if (introducesOtherDate(subject ?? phrase.before)) return null;
  if (subject !== null && !looksLikeNumber(phrase.first)) return statedStart(phrase, clues);
  return isFraction(phrase) ? null : loneStart(phrase, clues);
}

/** "Sprint 3/4" is the third of four. */
function isFraction({ first, before }: Phrase): boolean {
  const [, part, whole] = /^([1-9]\d?)\/([1-9]|1[0-2])$/.exec(first) ?? [];
  return Number(part) <= Number(whole) && /\p{L} $/u.test(before);
}
