import { DAY_MS, dayNumber } from "../calendar/day.js";
import { hasSprintWord, MAX_SPRINT_DAYS } from "./sprint-signs.js";
import type { MilestoneSummary } from "./types.js";

/** A team that takes a break keeps its velocity for this long. */
const MAX_BREAK_DAYS = 90;
/** Due dates closer than this are parallel work or placeholders, not one sprint after another. */
const MIN_INTERVAL_DAYS = 3;
/** A renamed series carries on at its usual interval. A much shorter gap means that two teams overlap. */
const MIN_SHARE_OF_INTERVAL = 0.7;

const VERSION = /(?<![\d.])v?\d+(?:\.(?:\d+|x))+|\bv\d+/i;
const MONTH =
  /\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\b/gi;
/** Words that can open a title without naming a team. */
const NOT_A_NAME = /^(?:team|squad|the|milestone|[qhsw]|fy|pi|wk)$/;

/** "v1.2" is, and "v1.2 sprint 3" is not. */
export const isVersionTitle = (title: string): boolean => VERSION.test(title) && !hasSprintWord(title);

export interface SeriesLinks {
  previous?: MilestoneSummary;
  next?: MilestoneSummary;
}

interface Entry extends SeriesLinks {
  readonly milestone: MilestoneSummary;
  readonly due: number;
  /** What comes before the word "sprint", or before a version's last number: "team 2", "v1.4". */
  readonly prefix: string;
  /** The number after the word "sprint"; NaN without one. */
  readonly count: number;
  /** The title with its numbers, dates and versions blanked: equal for "Web sprint 7" and "Web sprint 8". */
  readonly pattern: string;
  readonly style: "sprint" | "version" | "other";
  /** The first word, where it could be a team's name. */
  team: string;
}

const cache = new WeakMap<readonly MilestoneSummary[], ReadonlyMap<number, SeriesLinks>>();

/**
 * Chains a repo's milestones into series, and gives each one's neighbours by its number.
 * Like titles are linked first. Then the end of one chain is linked to the start of another of the same team,
 * which follows a change of name ("Core Everest 4", "Core Fuji 1") and joins titles that are only code names.
 */
export function seriesOf(milestones: readonly MilestoneSummary[]): ReadonlyMap<number, SeriesLinks> {
  const known = cache.get(milestones);
  if (known) return known;
  const entries = milestones
    .flatMap((milestone) => (milestone.due ? entryOf(milestone, dayNumber(milestone.due)) : []))
    .sort((a, b) => a.due - b.due || a.milestone.number - b.milestone.number);
  forgetOneOffNames(entries);
  link(entries, MAX_SPRINT_DAYS, likeness);
  const intervals = new Map(entries.map((entry) => [entry, intervalOf(entry)]));
  const continues = (before: Entry, after: Entry): boolean => {
    const interval = Math.min(intervals.get(before) as number, intervals.get(after) as number);
    const isTooSoon = Number.isFinite(interval) && after.due - before.due < MIN_SHARE_OF_INTERVAL * interval;
    const overlaps = (isTooSoon || before.count === after.count) && !followsClose(before, after);
    return before.team === after.team && !overlaps && areSprints(before, after, entries);
  };
  link(entries, MAX_SPRINT_DAYS, (before, after) => +continues(before, after));
  link(entries, MAX_BREAK_DAYS, (before, after) => +(before.style === after.style && continues(before, after)));
  const links = new Map(entries.map(({ milestone, previous, next }) => [milestone.number, { previous, next }]));
  cache.set(milestones, links);
  return links;
}

function entryOf(milestone: MilestoneSummary, due: number): Entry {
  const { title } = milestone;
  const plain = title.toLowerCase().replace(MONTH, "0");
  const tokens: string[] = plain.match(/\p{L}+|\d+/gu) ?? [];
  const style = hasSprintWord(title) ? "sprint" : isVersionTitle(title) ? "version" : "other";
  const words = (style === "version" ? plain.replace(VERSION, " 0 ") : plain).match(/\p{L}+|\d+/gu) ?? [];
  const pattern = `${style} ${words.join(" ").replace(/\d+(?:(?: (?:st|nd|rd|th|to))? \d+)*(?: (?:st|nd|rd|th)\b)?/g, "#")}`;
  const first = tokens.find((token) => !NOT_A_NAME.test(token) && !/^\d/.test(token)) ?? "";
  // In "Sprint 5: Checkout" and "Q3 5 Search", what follows the number is a theme.
  const isName = !hasSprintWord(first) && tokens.slice(0, tokens.indexOf(first)).every((token) => !/^\d/.test(token));
  const end =
    style === "version" ? tokens.findLastIndex((token) => /^\d/.test(token)) : tokens.findIndex(hasSprintWord);
  const prefix = tokens.slice(0, Math.max(end, 0)).join(" ");
  const count = style === "sprint" && /^\d{1,3}$/.test(tokens[end + 1] ?? "") ? Number(tokens[end + 1]) : Number.NaN;
  return { milestone, due, prefix, count, pattern, style, team: isName ? first : "" };
}

/** A word that opens one title only is a code name, unless the title numbers its sprint, as "Mobile sprint 1" does. */
function forgetOneOffNames(entries: readonly Entry[]): void {
  const uses = new Map<string, number>();
  for (const { team } of entries) uses.set(team, (uses.get(team) ?? 0) + 1);
  for (const entry of entries) {
    const isNumbered = entry.style === "sprint" && /\d/.test(entry.milestone.title);
    if (uses.get(entry.team) === 1 && !isNumbered) entry.team = "";
  }
}

/** Links pairs that score above 0, the highest first and then the nearest. Each gets one link on either side. */
function link(entries: readonly Entry[], maxDays: number, scoreOf: (before: Entry, after: Entry) => number): void {
  const pairs: { before: Entry; after: Entry; score: number }[] = [];
  entries.forEach((before, index) => {
    for (let later = index + 1; !before.next && later < entries.length; later++) {
      const after = entries[later] as Entry;
      const gap = after.due - before.due;
      if (gap > maxDays) break;
      const canFollow = !after.previous && (gap >= MIN_INTERVAL_DAYS || followsClose(before, after));
      const score = canFollow ? scoreOf(before, after) : 0;
      if (score > 0) pairs.push({ before, after, score: score * (maxDays + 1) - gap });
    }
  });
  for (const { before, after } of pairs.sort((a, b) => b.score - a.score)) {
    if (before.next || after.previous) continue;
    before.next = after.milestone;
    after.previous = before.milestone;
  }
}

/** How surely the titles say that one follows the other. The next number counts most, as themes come and go. */
function likeness(before: Entry, after: Entry): number {
  const isNextNumber = before.team === after.team && after.count === before.count + 1;
  const [samePattern, samePrefix] = [before.pattern === after.pattern, before.prefix === after.prefix];
  // "Team 1 sprint 3" and "Team 2 sprint 1" differ in their numbers alone.
  const isAlike = isNextNumber || (samePattern && (samePrefix || before.style !== "sprint"));
  return isAlike ? 4 * +isNextNumber + 2 * +samePattern + +samePrefix : 0;
}

function followsClose({ milestone: before }: Entry, { milestone: after }: Entry): boolean {
  return before.closedAt !== null && before.closedAt <= after.createdAt;
}

/** Days to the nearer neighbour's due date; infinite without one. */
function intervalOf({ due, previous, next }: Entry): number {
  return Math.min(...[previous, next].map((other) => Math.abs(dayNumber(other?.due ?? "") - due) || Infinity));
}

/** Unlike titles link only if both look like sprints, so that a release due in the same month stays out. */
function areSprints(before: Entry, after: Entry, entries: readonly Entry[]): boolean {
  if (before.style === "version" || after.style === "version") return false;
  if (before.style === "sprint" && after.style === "sprint") return true;
  if (isShort(before.milestone) && isShort(after.milestone)) return before.style === after.style || before.team !== "";
  const gap = after.due - before.due;
  const keepsBeat = ({ due, style }: Entry): boolean =>
    style === before.style && (due === before.due - gap || due === after.due + gap);
  return before.style === after.style && gap % 7 === 0 && entries.some(keepsBeat);
}

function isShort({ start, createdAt, due }: MilestoneSummary): boolean {
  const first = start ? dayNumber(start) : Math.floor(Date.parse(createdAt) / DAY_MS);
  return dayNumber(due ?? "") - first <= MAX_SPRINT_DAYS;
}

/** Whether its title or its dates could make it a sprint. A Report settles that, as it knows the view and the issues. */
export function mayBeSprint(milestone: MilestoneSummary, { previous, next }: SeriesLinks = {}): boolean {
  const isNear = (other: MilestoneSummary | undefined): boolean =>
    Math.abs(dayNumber(other?.due ?? "") - dayNumber(milestone.due ?? "")) <= MAX_SPRINT_DAYS;
  return (
    milestone.due !== null && (hasSprintWord(milestone.title) || isShort(milestone) || isNear(previous) || isNear(next))
  );
}
