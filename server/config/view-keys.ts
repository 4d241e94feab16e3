import * as z from "zod";
import { READERS } from "../../shared/view/readers.js";
import type { View } from "../../shared/view/view.js";
import type { Reader } from "./reader.js";
import { isSlowPattern, SLOW_PATTERN_FIX } from "./slow-pattern.js";

/** What a config adds to a view key. Its default, its spellings and its type for users are in shared/view. */
export interface ViewKey<Value = unknown> {
  /** The tidy form, which editors offer and check. */
  readonly schema: z.ZodType;
  readonly description: string;
  /** In place of the shared reader, where a config needs more. */
  readonly read?: Reader<Value>;
}

export const DAY_NAMES = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

const listOrText = (item: z.ZodType): z.ZodType => z.union([z.array(item), z.string()]);

const readPattern: Reader<string | null> = (value, reject) => {
  const written = value instanceof RegExp ? value.source : value;
  if (typeof written === "string" && written.includes("\b")) reject(value, "In JSON, write \\b as \\\\b.");
  // Patterns get copied from JavaScript, slashes and all.
  const bare = typeof written === "string" ? written.trim().replace(/^\/(.+)\/[gi]*$/, "$1") : written;
  const pattern = READERS.sizeLabel(bare, reject);
  return pattern && isSlowPattern(pattern) ? reject(value, SLOW_PATTERN_FIX) : pattern;
};

/** A label with an invisible character in it would silently match nothing. */
const readLabels: Reader<string[]> = (value, reject) =>
  [value].flat().includes(true)
    ? reject(true, 'Name the labels, such as ["stale"].')
    : READERS.doneLabels(value, reject).map((label) =>
        /\p{Cc}/u.test(label)
          ? reject(label, "No label holds a control character. Retype it.")
          : label.replaceAll("\u00a0", " "),
      );

/** The view keys that a config may set, at its top level and in each repo's entry. */
export const CONFIG_VIEW_KEYS = {
  timeZone: { schema: z.string(), description: "An IANA name. In a static site, the default is the viewer's zone." },
  offDays: {
    schema: listOrText(z.union([z.enum(DAY_NAMES), z.string(), z.int().min(1).max(7)])),
    description: "Days of the week without work: names, or 1 for Monday to 7 for Sunday.",
  },
  holidays: {
    schema: listOrText(z.string().regex(/^\d{4}-\d\d-\d\d(\.\.\d{4}-\d\d-\d\d)?$/)),
    description: "Dates without work: 2026-12-25, or a range such as 2026-12-28..2026-12-31.",
  },
  unit: {
    schema: z.enum(["auto", "points", "issues"]),
    description: "What is counted. auto is points if at least half the issues have a size.",
  },
  sizeLabel: {
    schema: z.string().nullable(),
    description: "A case-insensitive pattern whose first group is a number or a key of sizes.",
    read: readPattern,
  },
  sizes: { schema: z.record(z.string(), z.number().min(0)), description: "Points for named sizes." },
  unsized: { schema: z.number().min(0), description: "Points for an issue without a size." },
  pullRequests: { schema: z.boolean(), description: "Count pull requests too." },
  doneLabels: {
    schema: listOrText(z.string()),
    description: "Labels that mean done while the issue is still open.",
    read: readLabels,
  },
  dropLabels: {
    schema: listOrText(z.string()),
    description: "An issue that is closed while it bears one of these labels is dropped, not done.",
    read: readLabels,
  },
  kind: {
    schema: z.enum(["auto", "sprint", "release"]),
    description: "auto is a sprint if the milestone is due at most 35 days after its start.",
  },
  ideal: {
    schema: z.enum(["current", "planned"]),
    description: "planned starts the ideal line from the work committed on the first day.",
  },
} satisfies { readonly [Key in keyof View]?: ViewKey<View[Key]> };

export type ViewKeyName = keyof typeof CONFIG_VIEW_KEYS;

export const VIEW_KEY_NAMES = Object.keys(CONFIG_VIEW_KEYS) as readonly ViewKeyName[];

/** Those of the config's view keys that `keys` has. */
export function pickViewKeys(keys: Partial<View>): Partial<View> {
  return Object.fromEntries(VIEW_KEY_NAMES.filter((name) => name in keys).map((name) => [name, keys[name]]));
}
