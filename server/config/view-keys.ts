import * as z from "zod";
import { READERS } from "../../shared/view/readers.js";
import { DEFAULT_VIEW, QUERY_ONLY_KEYS, type View } from "../../shared/view/view.js";
import { hideSecrets } from "./faults.js";
import { attempt, documented, field, isBlank, isObject, itemsOf, type Read } from "./field.js";
import { isSlowPattern, SLOW_PATTERN_FIX } from "./slow-pattern.js";
import { DAY_NAMES, IDEALS, suggestValue, UNITS } from "./suggestions.js";

/** Puts a guess at what was meant in front of a reader's own advice. */
function suggesting<Key extends keyof View>(key: Key): Read<View[Key]> {
  return (value, reject) => READERS[key](value, (bad, fix) => reject(bad, suggestValue(key, bad) + fix));
}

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
    if (isBlank(value)) return undefined;
    const results =
      takesPairs && isObject(value)
        ? Object.entries(value).map((pair) =>
            attempt(read, Object.fromEntries([pair]), context, [hideSecrets(pair[0])]),
          )
        : itemsOf(value).map((item) => attempt(readItem, item, context));
    return results.includes(undefined) ? undefined : attempt(read, value, context);
  });
}

const listOr = (item: z.ZodType): z.ZodType => z.union([z.array(item), z.string()]);

/** The view keys of a config, at its top level and in each repo's entry. */
export const viewShape = {
  timeZone: field(
    z.string().describe("An IANA name. Default: UTC, or the viewer's zone in a static site."),
    suggesting("timeZone"),
  ),
  offDays: viewList(
    listOr(z.union([z.enum(DAY_NAMES), z.string(), z.int().min(1).max(7)]))
      .default(["sat", "sun"])
      .describe("Days of the week without work: names, or 1 for Monday to 7 for Sunday."),
    suggesting("offDays"),
  ),
  holidays: viewList(
    listOr(z.string().regex(/^\d{4}-\d\d-\d\d(\.\.\d{4}-\d\d-\d\d)?$/)).describe(
      "Dates without work: 2026-12-25, or a range such as 2026-12-28..2026-12-31.",
    ),
    suggesting("holidays"),
  ),
  unit: field(
    z.enum(UNITS).default("auto").describe("What is counted. auto is points if at least half the issues have a size."),
    suggesting("unit"),
  ),
  sizeLabel: field(
    z.string().nullable().describe("A case-blind pattern whose first group is a number or a key of sizes."),
    sizeLabel,
  ),
  sizes: viewList(
    z.record(z.string(), z.number().min(0)).default(DEFAULT_VIEW.sizes).describe("Points for named sizes."),
    READERS.sizes,
    { takesPairs: true },
  ),
  unsized: field(z.number().min(0).default(0).describe("Points for an issue without a size."), READERS.unsized),
  pullRequests: field(z.boolean().default(false).describe("Count pull requests too."), READERS.pullRequests),
  doneLabels: viewList(listOr(z.string()).describe("Labels that mean done while the issue is still open."), doneLabels),
  ideal: field(
    z.enum(IDEALS).default("current").describe("planned starts the ideal line from the first day's remaining work."),
    suggesting("ideal"),
  ),
};

export const CONFIG_VIEW_KEYS = Object.keys(viewShape) as readonly (keyof typeof viewShape)[];

export function queryOnlyHint(key: string): string | undefined {
  return QUERY_ONLY_KEYS.some((name) => name === key)
    ? `It applies to one view, so put it in the address instead, as ?${key}=…`
    : undefined;
}
