import * as z from "zod";
import { READERS } from "../../shared/view/readers.js";
import { DEFAULT_VIEW, QUERY_ONLY_KEYS, type View } from "../../shared/view/view.js";
import { isObject, itemsOf } from "./field.js";
import { type Reader, runReader } from "./reader.js";
import { suggestValue } from "./suggestions.js";
import { CONFIG_VIEW_KEYS, VIEW_KEY_NAMES, type ViewKey, type ViewKeyName } from "./view-keys.js";

/** A reader stops at its first bad item. So that all errors show at once, each item is first read alone. */
function hasGoodItems(read: Reader<unknown>, value: unknown, takesPairs: boolean, context: z.RefinementCtx): boolean {
  const readItem: Reader<unknown> = (item, reject) =>
    typeof item === "object" ? reject(item, "Give a list of plain values in [brackets].") : read([item], reject);
  const results =
    takesPairs && isObject(value)
      ? Object.entries(value).map(([name, item]) => runReader(read, { [name]: item }, context, [name]))
      : itemsOf(value, /,/).map((item) => runReader(readItem, item, context));
  return !results.includes(undefined);
}

function schemaOf(name: ViewKeyName): z.ZodType {
  const { schema, description, read = READERS[name] }: ViewKey = CONFIG_VIEW_KEYS[name];
  const usual = DEFAULT_VIEW[name];
  const hasItems = typeof usual === "object" && usual !== null;
  const suggesting: Reader<unknown> = (value, reject) =>
    read(value, (bad, fix) => reject(bad, suggestValue(name, bad) + fix));
  return z
    .preprocess((value, context) => {
      if (hasItems && !hasGoodItems(suggesting, value, isObject(usual), context)) return z.NEVER;
      return runReader(suggesting, value, context);
    }, schema)
    .meta({ description, default: usual });
}

/** The zod schemas of the view keys, by name. */
export const viewShape = Object.fromEntries(VIEW_KEY_NAMES.map((name) => [name, schemaOf(name)])) as {
  [Name in ViewKeyName]: z.ZodType<View[Name]>;
};

export function queryOnlyHint(key: string): string | undefined {
  return QUERY_ONLY_KEYS.some((name) => name === key)
    ? `It applies to one view, so put it in the address instead, as ?${key}=…`
    : undefined;
}
