// The zod building blocks of config keys. Each tidies what people type, and then lets zod check it.
// A schema's error text is only the fix, such as "Give a number."; issues.ts adds the key and the value.
import * as z from "zod";
import { nearest } from "./faults.js";
import { sentence } from "./issues.js";

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof URL);

/** Null and empty text mean that a key is not set. */
export const isBlank = (value: unknown): boolean =>
  value === undefined || value === null || (typeof value === "string" && value.trim() === "");

/** Records what is wrong with a value, from inside a transform. */
export function reject(context: z.RefinementCtx, input: unknown, fix: string): never {
  context.addIssue({ code: "custom", input, message: fix });
  return z.NEVER;
}

/** A transform after `objectOf` still runs after an unknown key. A misspelt key need not be reported as missing too. */
export const hasUnknownKey = (context: z.RefinementCtx): boolean => context.issues.length > 0;

/** The items of a list, which may also be written as one item or as text with separators. */
export function itemsOf(value: unknown, separator: RegExp): unknown[] {
  const items = Array.isArray(value) ? value : typeof value === "string" ? value.split(separator) : [value];
  return items.filter((item) => !isBlank(item));
}

/** A list, one item alone, or a text that `split` cuts into items. */
export function listOf<Item>(item: z.ZodType<Item>, split: (text: string) => unknown[]): z.ZodType<Item[]> {
  const list = z.array(item);
  return z.preprocess(
    (value) => (typeof value === "string" ? value : [value].flat().filter((one) => !isBlank(one))),
    z.union([list, z.string().transform(split).pipe(list)]),
  );
}

/** A list of texts in which order and repeats do not matter. */
export function setOf(item: z.ZodType<string>): z.ZodType<readonly string[]> {
  return listOf(item, (text) => itemsOf(text, /[,\s]/)).transform((items) => [...new Set(items)].sort());
}

/** An object whose names are the user's own. The result is sorted, and has no prototype, so any name is safe to look up. */
export function mapOf(
  name: z.ZodType<string, string>,
  value: z.ZodType<string>,
  { fix, normalize }: { fix: string; normalize: (name: string) => string },
): z.ZodType<Readonly<Record<string, string>>> {
  const record = z.preprocess((input) => (isObject(input) ? { ...input } : input), z.record(name, value, fix));
  return record.transform((written, context) => {
    const entries = new Map<string, string>();
    for (const [typed, item] of Object.entries(written)) {
      const key = normalize(typed.trim());
      if ((entries.get(key) ?? item) !== item) {
        context.addIssue({
          ...sentence("is not valid. It is given twice, in two spellings. Keep one."),
          path: [typed],
        });
      }
      entries.set(key, item);
    }
    return Object.assign(Object.create(null), Object.fromEntries([...entries].sort()));
  });
}

/**
 * An object with any of the keys of `shape`; blank ones are left out. Another key is an error, with the advice
 * that `hint` gives for it, or else the nearest known key.
 */
export function objectOf<Shape extends z.ZodRawShape>(
  shape: Shape,
  hint: (key: string) => string | undefined = () => undefined,
): z.ZodType<{ [Key in keyof Shape]?: z.output<Shape[Key]> }> {
  const names = Object.keys(shape).filter((name) => name !== "$schema");

  function advice(key: string): string | undefined {
    const near = nearest(key, names);
    return hint(key) ?? (near && `Did you mean ${near}?`);
  }

  function knownKeys(value: unknown, context: z.RefinementCtx): unknown {
    // zod would take a URL for an object.
    if (!isObject(value)) return null;
    const known = new Map<string, unknown>();
    for (const [typed, item] of Object.entries(value).filter(([, item]) => item !== undefined)) {
      const key = typed.trim();
      // zod goes on to check the other keys after an issue of this code, and of no other.
      const refuse = (message: string, isUnexplained = false): void =>
        context.addIssue({ code: "unrecognized_keys", keys: [key], message, isUnexplained, continue: true });
      if (known.has(key)) refuse("is given twice. Keep one.");
      else if (Object.hasOwn(shape, key)) known.set(key, item);
      else refuse(`is not a known key. ${advice(key) ?? `Use one of ${names.join(", ")}.`}`, !advice(key));
    }
    return Object.fromEntries([...known].filter(([, item]) => !isBlank(item)));
  }

  const object = z.strictObject(shape, `Write an object in braces, with the keys ${names.join(", ")}.`).partial();
  return z.preprocess(knownKeys, object) as z.ZodType<{ [Key in keyof Shape]?: z.output<Shape[Key]> }>;
}
