import { isDay } from "../calendar/day.js";
import { BurnlineError } from "../errors.js";
import type { View } from "./view.js";

const WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
const FIRST_YEAR = "1970";
const LAST_YEAR = "2200";
const MAX_POINTS = 1_000_000;

/** A view key with a value that cannot be read. */
export class SettingError extends BurnlineError {
  override readonly name = "SettingError";

  constructor(
    readonly key: string,
    readonly value: unknown,
    readonly fix: string,
  ) {
    super("bad_setting", `${key} cannot be ${JSON.stringify(value)?.slice(0, 80)}. ${fix}`, { status: 400 });
  }
}

type Reject = (value: unknown, fix: string) => never;
type Reader<T> = (value: unknown, reject: Reject) => T;

const text: Reader<string> = (value, reject) => {
  if (value instanceof Date) return String(value.toJSON());
  return /^(string|number|boolean)$/.test(typeof value) ? String(value).trim() : reject(value, "Give a single value.");
};

function listOf<T>(readItem: Reader<T>): Reader<T[]> {
  return (value, reject) => {
    const items = Array.isArray(value) ? value : text(value, reject).split(",");
    return [...new Set(items.filter((item) => text(item, reject)).map((item) => readItem(item, reject)))].sort();
  };
}

function oneOf<T extends string>(...choices: T[]): Reader<T> {
  return (value, reject) =>
    choices.find((choice) => choice === text(value, reject).toLowerCase()) ??
    reject(value, `Use one of ${choices.join(", ")}.`);
}

function optional(read: Reader<string>): Reader<string | null> {
  return (value, reject) => (value === null || text(value, reject) === "" ? null : read(value, reject));
}

const inRange = (day: string): boolean => isDay(day) && day >= FIRST_YEAR && day < LAST_YEAR;

const day: Reader<string> = (value, reject) =>
  inRange(text(value, reject))
    ? text(value, reject)
    : reject(value, `Write a real date as YYYY-MM-DD, such as 2026-03-04, between ${FIRST_YEAR} and ${LAST_YEAR}.`);

const dayOrInstant: Reader<string> = (value, reject) => {
  // In a query string, the + of an offset arrives as a space.
  const written = text(value, reject).replace(/ (?=[\d:]+$)/, "+");
  const instant = /^.{10}T[\d:.]+(Z|[+-][\d:]+)$/i.test(written) ? Date.parse(written) : Number.NaN;
  if (inRange(written)) return written;
  if (inRange(written.slice(0, 10)) && Number.isFinite(instant)) return new Date(instant).toISOString();
  return reject(value, "Write a date such as 2026-03-04, or an instant with its zone such as 2026-03-04T17:00:00Z.");
};

const holiday: Reader<string> = (value, reject) => {
  const ends = text(value, reject)
    .split("..")
    .map((end) => day(end, reject));
  const [first = "", last = first] = ends;
  if (ends.length > 2 || last < first) reject(value, "Write a range as FIRST..LAST, with the earlier date first.");
  return first === last ? first : `${first}..${last}`;
};

const weekday: Reader<number> = (value, reject) => {
  const name = text(value, reject).toLowerCase().replace(/\.$/, "");
  const matches = WEEKDAYS.filter(
    (full, index) => full.startsWith(name) || [`${full}s`, `${index + 1}`].includes(name),
  );
  return matches.length === 1
    ? WEEKDAYS.indexOf(matches[0] as string) + 1
    : reject(value, "Use mon, tue, wed, thu, fri, sat or sun, or 1 for Monday to 7 for Sunday.");
};

const points: Reader<number> = (value, reject) => {
  const number = Number(/^[\d.]+$/.exec(text(value, reject))?.[0]);
  return number >= 0 && number <= MAX_POINTS ? number : reject(value, `Give a number from 0 to ${MAX_POINTS}.`);
};

/** A project's drafts have negative numbers. */
const issueName: Reader<string> = (value, reject) => {
  const [, repo, number] = /^(?:([\w-]+\/[\w.-]+)#|#)?(-?[1-9]\d{0,9})$/.exec(text(value, reject).toLowerCase()) ?? [];
  if (!number) return reject(value, "Give issue numbers, such as 12,15 or owner/repo#12.");
  return repo ? `${repo}#${number}` : number;
};

export const readBoolean: Reader<boolean> = (value, reject) => {
  const word = text(value, reject);
  if (/^(true|yes|on|1)$/i.test(word)) return true;
  return /^(false|no|off|0)$/i.test(word) ? false : reject(value, "Use true or false.");
};

/** One reader for each view key. Config files, URLs, attributes and the settings panel all go through these. */
export const READERS: { readonly [Key in keyof View]: Reader<View[Key]> } = {
  timeZone(value, reject) {
    const timeZone = text(value, reject);
    if (/^(etc\/)?(utc|gmt)$/i.test(timeZone)) return "UTC";
    // Intl takes abbreviations too, but not as people mean them: BST is Dhaka, and EST has no summer time.
    if (/^(?![cew]et)[a-z]{3}$/i.test(timeZone))
      reject(value, "Abbreviations are ambiguous. Use an IANA name such as Europe/London.");
    try {
      const known = new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
      // Intl swaps some current names for older ones (Kolkata for Calcutta), so take only its letter case.
      return known.toLowerCase() === timeZone.toLowerCase() ? known : timeZone;
    } catch {
      return reject(value, "Use an IANA name such as UTC or Europe/Berlin.");
    }
  },
  offDays(value, reject) {
    const days = /^\s*none\s*$/i.test(String(value)) ? [] : listOf(weekday)(value, reject);
    return days.length < 7 ? days : reject(value, "Leave at least one working day in the week.");
  },
  holidays: listOf(holiday),
  unit: oneOf("auto", "points", "issues"),
  sizeLabel: optional((value, reject) => {
    const pattern = text(value, reject);
    try {
      new RegExp(pattern);
      // The empty alternative always matches, which shows how many groups there are.
      if (Number(new RegExp(`${pattern}|`).exec("")?.length) > 1) return pattern;
    } catch {}
    return reject(value, "Write a regular expression whose first group is the size, such as ^size (\\d+)$.");
  }),
  sizes(value, reject) {
    const pairs =
      value && typeof value === "object" && !Array.isArray(value)
        ? Object.entries(value)
        : listOf(text)(value, reject).map((pair) => pair.split(/[:=]/));
    if (pairs.some((pair) => pair.length !== 2)) reject(value, "Pair each name with its points, such as S:2,M:3.");
    return Object.fromEntries(
      pairs.map(([name, size]) => [text(name, reject).toLowerCase(), points(size, reject)] as const).sort(),
    );
  },
  unsized: points,
  pullRequests: readBoolean,
  doneLabels: listOf(text),
  dropLabels: listOf(text),
  kind: oneOf("auto", "sprint", "release"),
  ideal: oneOf("current", "planned"),
  start: optional(day),
  due: optional(day),
  asOf: optional(dayOrInstant),
  assignee: optional(text),
  label: optional(text),
  without: (value, reject) =>
    value === null ? [] : listOf(issueName)(typeof value === "string" ? value.split(/[\s,]+/) : value, reject),
};
