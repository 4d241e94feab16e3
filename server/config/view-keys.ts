import * as z from "zod";
import { READERS } from "../../shared/view/readers.js";
import { DEFAULT_VIEW, QUERY_ONLY_KEYS } from "../../shared/view/view.js";
import { didYouMean, nearest } from "./faults.js";
import { attempt, documented, field, isBlank, isObject, itemsOf, type Read } from "./field.js";
import { isSlowPattern, SLOW_PATTERN_FIX } from "./slow-pattern.js";

const DAY_NAMES = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const LONG_DAY_NAMES = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/** Puts a guess at what was meant in front of a reader's own advice. */
function suggesting<T>(read: Read<T>, suggest: (typed: string) => string): Read<T> {
  return (value, reject) =>
    read(value, (bad, fix) => reject(bad, (typeof bad === "string" ? suggest(bad.trim()) : "") + fix));
}

function suggestZone(typed: string): string {
  const zones = ["UTC", ...Intl.supportedValuesOf("timeZone")];
  const city = (zone: string): string => zone.slice(zone.lastIndexOf("/") + 1);
  const nearCity = nearest(city(typed), zones.map(city));
  const zone = zones.find((name) => city(name) === nearCity);
  return zone ? `Did you mean ${zone}? ` : didYouMean(typed, zones);
}

function suggestDate(typed: string): string {
  const [, first = "", second = "", year] = /^(\d\d?)[./-](\d\d?)[./-](\d{4})$/.exec(typed) ?? [];
  const readings = [
    [first, second],
    [second, first],
  ].flatMap(([month = "", day = ""]) =>
    +month > 12 ? [] : `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`,
  );
  return year && readings.length > 0 ? `Did you mean ${[...new Set(readings)].join(" or ")}? ` : "";
}

const timeZone = suggesting(READERS.timeZone, suggestZone);

const sizeLabel: Read<string | null> = (value, reject) => {
  const written = value instanceof RegExp ? value.source : value;
  if (typeof written === "string" && written.includes("\b")) reject(value, "In JSON, write \\b as \\\\b.");
  // Patterns get copied from JavaScript, slashes and all.
  const bare = typeof written === "string" ? written.trim().replace(/^\/(.+)\/[gi]*$/, "$1") : written;
  const pattern = READERS.sizeLabel(bare, reject);
  return pattern && isSlowPattern(pattern) ? reject(value, SLOW_PATTERN_FIX) : pattern;
};

/** A label with an invisible character in it would silently match nothing. */
const doneLabels: Read<string[]> = (value, reject) =>
  READERS.doneLabels(value, reject).map((label) =>
    /\p{Cc}/u.test(label)
      ? reject(label, "No label holds a control character. Retype it.")
      : label.replaceAll("\u00a0", " "),
  );

/** A view reader stops at its first bad item, so each item is first tried alone: all faults show at once. */
function viewList<T>(written: z.ZodType, read: Read<T>, { takesPairs = false } = {}) {
  const readItem: Read<T> = (item, reject) =>
    typeof item === "object" ? reject(item, "Give a list of plain values in [brackets].") : read([item], reject);
  return documented(written, (value, context) => {
    if (value === undefined || value === null) return undefined;
    const results =
      takesPairs && isObject(value)
        ? Object.entries(value).map((pair) => attempt(read, Object.fromEntries([pair]), context))
        : itemsOf(value).map((item) => attempt(readItem, item, context));
    return results.includes(undefined) ? undefined : attempt(read, value, context);
  });
}

const oneOf = <T>(read: Read<T>, choices: string[]): Read<T> => suggesting(read, (typed) => didYouMean(typed, choices));
const listOr = (item: z.ZodType): z.ZodType => z.union([z.array(item), z.string()]);

const UNITS = ["auto", "points", "issues"];
const IDEALS = ["current", "planned"];

/** The view keys of a config, at its top level and in each repo's entry. */
export const viewShape = {
  timeZone: field(z.string().describe("An IANA name. Default: UTC, or the viewer's zone in a static site."), timeZone),
  offDays: viewList(
    listOr(z.union([z.enum(DAY_NAMES), z.string(), z.int().min(1).max(7)]))
      .default(["sat", "sun"])
      .describe("Days of the week without work: names, or 1 for Monday to 7 for Sunday."),
    oneOf(READERS.offDays, [...LONG_DAY_NAMES, ...DAY_NAMES]),
  ),
  holidays: viewList(
    listOr(z.string().regex(/^\d{4}-\d\d-\d\d(\.\.\d{4}-\d\d-\d\d)?$/)).describe(
      "Dates without work: 2026-12-25, or a range such as 2026-12-28..2026-12-31.",
    ),
    suggesting(READERS.holidays, suggestDate),
  ),
  unit: field(
    z.enum(UNITS).default("auto").describe("What is counted. auto is points if at least half the issues have a size."),
    oneOf(READERS.unit, UNITS),
  ),
  sizeLabel: field(
    z.string().nullable().describe("A case-blind pattern whose first group is a number or a key of sizes."),
    sizeLabel,
  ),
  sizes: viewList(
    z.record(z.string(), z.number().min(0)).default(DEFAULT_VIEW.sizes).describe("Points for named sizes."),
    (value, reject) => (isBlank(value) ? undefined : READERS.sizes(value, reject)),
    { takesPairs: true },
  ),
  unsized: field(z.number().min(0).default(0).describe("Points for an issue without a size."), READERS.unsized),
  pullRequests: field(z.boolean().default(false).describe("Count pull requests too."), READERS.pullRequests),
  doneLabels: viewList(listOr(z.string()).describe("Labels that mean done while the issue is still open."), doneLabels),
  ideal: field(
    z.enum(IDEALS).default("current").describe("planned starts the ideal line from the first day's remaining work."),
    oneOf(READERS.ideal, IDEALS),
  ),
};

export const CONFIG_VIEW_KEYS = Object.keys(viewShape) as readonly (keyof typeof viewShape)[];

export function queryOnlyHint(key: string): string | undefined {
  return QUERY_ONLY_KEYS.some((name) => name === key)
    ? `It applies to one view, so put it in the address instead, as ?${key}=…`
    : undefined;
}
