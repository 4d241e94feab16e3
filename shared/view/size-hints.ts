import { sizeReader } from "./sizes.js";
import type { View } from "./view.js";

type SizeView = Pick<View, "sizeLabel" | "sizes">;

interface UnreadSizesWarning {
  readonly code: "unread_sizes";
  readonly message: string;
  /** `sizes` comes with durations in more than one unit, which a pattern alone cannot convert. */
  readonly fix: { readonly sizeLabel: string } | { readonly sizeLabel: string; readonly sizes: string };
}

/** A way to write the part of a label that is the size. */
interface Notation {
  /** The size, as `sizeLabel` captures it. */
  readonly pattern: string;
  /** What may come before it. */
  readonly prefix: RegExp;
  /** How many different labels it takes to look like sizes: a lone `3` or `L` could mean anything. */
  readonly fewest: number;
}

const MAX_NAMED = 4;
const NATURAL_ORDER = new Intl.Collator("en", { numeric: true });
/** "3D" is about graphics, where "3d" is three days. */
const DIMENSIONS = /^[23]D$/;

const SIZE_WORD =
  "siz(?:e|ing)|(?:story.?)?points?|pts?|sp|est(?:imated?|imation)?|weight|effort|complexity|cost|story";
const wordOrNothing = (words: string): RegExp => new RegExp(`^\\P{L}*(?:(?:${words})\\P{L}*){0,2}$`, "iu");
const BEFORE_SIZE = wordOrNothing(SIZE_WORD);
const BEFORE_DURATION = wordOrNothing(`${SIZE_WORD}|time|duration`);

const AMOUNT = "[\\d.]+";
/** A working day has 8 hours, and a week 5 days. */
const TIME_UNITS = [
  { pattern: "(?:m|mins?|minutes?)", hours: 1 / 60 },
  { pattern: "(?:h|hrs?|hours?)", hours: 1 },
  { pattern: "(?:d|days?)", hours: 8 },
  { pattern: "(?:w|wks?|weeks?)", hours: 40 },
];
const ANY_DURATION = `(${AMOUNT}[ -]?[a-z]+)`;

const NOTATIONS: readonly Notation[] = [
  ...TIME_UNITS.map(({ pattern }) => ({ pattern: `(${AMOUNT})[ -]?${pattern}`, prefix: BEFORE_DURATION, fewest: 1 })),
  { pattern: "(\\d\\d?|0?\\.5)", prefix: BEFORE_SIZE, fewest: 2 },
  { pattern: "(x*[sl]|m|(?:x-?|extra.)?(?:small|large)|medium)", prefix: BEFORE_SIZE, fewest: 2 },
];

/** Labels that differ only in their size. */
interface Family {
  readonly labels: readonly string[];
  readonly fix: UnreadSizesWarning["fix"];
}

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

/** Groups the labels that end in `pattern` by what comes before it. */
function byPrefix(labels: readonly string[], pattern: string, allowed: RegExp): Map<string, string[]> {
  const form = new RegExp(`^(\\D*?)(?<![a-z.])${pattern}$`, "i");
  const groups = new Map<string, string[]>();
  for (const label of labels) {
    const prefix = form.exec(label)?.[1]?.toLowerCase();
    if (prefix !== undefined && allowed.test(prefix)) groups.set(prefix, [...(groups.get(prefix) ?? []), label]);
  }
  return groups;
}

function familiesInOneNotation(labels: readonly string[], { sizes }: SizeView): Family[] {
  return NOTATIONS.flatMap(({ pattern, prefix: allowed, fewest }) =>
    [...byPrefix(labels, pattern, allowed)]
      .map(([prefix, members]) => {
        const sizeLabel = `^${escaped(prefix)}${pattern}$`;
        const sizeOf = sizeReader({ sizeLabel, sizes });
        return { labels: members.filter((label) => sizeOf(label) !== null), fix: { sizeLabel } };
      })
      .filter((family) => family.labels.length >= fewest),
  );
}

function hoursOf(duration: string): number | null {
  const unit = TIME_UNITS.find(({ pattern }) => new RegExp(`[\\d -]${pattern}$`).test(duration));
  const hours = Math.round(Number.parseFloat(duration) * (unit?.hours ?? Number.NaN) * 100) / 100;
  return hours < 10_000 ? hours : null;
}

function familiesInMixedUnits(labels: readonly string[]): Family[] {
  return [...byPrefix(labels, ANY_DURATION, BEFORE_DURATION)].map(([prefix, members]) => {
    const durationOf = (label: string): string => label.slice(prefix.length).toLowerCase();
    const timed = members.filter((label) => hoursOf(durationOf(label)) !== null);
    const sizes = timed.map(durationOf).map((duration) => `${duration}:${hoursOf(duration)}`);
    return { labels: timed, fix: { sizeLabel: `^${escaped(prefix)}${ANY_DURATION}$`, sizes: sizes.join(",") } };
  });
}

/**
 * Names labels that look like sizes but are not read, with the setting that reads them. That setting replaces the one
 * in use, so it is offered only if it reads more of the labels.
 */
export function unreadSizesWarning(labelNames: readonly string[], view: SizeView): UnreadSizesWarning | null {
  const sizeOf = sizeReader(view);
  const names = [...new Set(labelNames)].sort(NATURAL_ORDER.compare);
  const unread = names.filter((name) => sizeOf(name) === null);
  const candidates = unread.filter((name) => !DIMENSIONS.test(name));
  const families = [...familiesInOneNotation(candidates, view), ...familiesInMixedUnits(candidates)];
  const [largest] = families.sort((a, b) => b.labels.length - a.labels.length);
  if (!largest || largest.labels.length <= names.length - unread.length) return null;

  const { labels, fix } = largest;
  const named = labels.slice(0, MAX_NAMED).map((label) => `"${label}"`);
  const list = named.join(", ") + (labels.length > MAX_NAMED ? ` and ${labels.length - MAX_NAMED} more` : "");
  const problem =
    labels.length === 1
      ? `The label ${list} looks like a size, but is not read as one. To read it`
      : `The labels ${list} look like sizes, but are not read as sizes. To read them`;
  const setting = "sizes" in fix ? ` as hours, set sizes to ${fix.sizes} and` : ", set";
  return { code: "unread_sizes", message: `${problem}${setting} sizeLabel to ${fix.sizeLabel}`, fix };
}
