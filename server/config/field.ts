import * as z from "zod";
import { HIDDEN, hideSecrets, nearest, quote } from "./faults.js";

/** Gives up on a value. The shape is that of the view readers, so they serve here unchanged. */
export type Reject = (value: unknown, fix: string) => never;
export type Read<T> = (value: unknown, reject: Reject) => T;

/** Stands for the value in a fault about a secret. */
export const SECRET = Symbol("secret");

class Rejection extends Error {}

const reject: Reject = (value, fix) => {
  throw new Rejection(value === SECRET ? `is not valid. ${fix}` : `cannot be ${quote(value)}. ${fix}`);
};

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof URL);

export const isBlank = (value: unknown): boolean =>
  value === undefined || value === null || (typeof value === "string" && value.trim() === "");

/** Runs a reader, and turns its rejection into an issue so that zod carries on to the other keys. */
export function attempt<T>(
  read: Read<T>,
  value: unknown,
  context: z.RefinementCtx,
  path: string[] = [],
): T | undefined {
  try {
    return read(value, reject);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    context.addIssue({ code: "custom", message: error.message, path, continue: true });
    return undefined;
  }
}

/** A key that takes any spelling its reader does. `written` is the tidy form, which editors offer and check. */
export function documented<T>(
  written: z.ZodType,
  transform: (value: unknown, context: z.RefinementCtx) => T | undefined,
): z.ZodOptional<z.ZodType<T | undefined>> {
  const { $schema: _, ...jsonSchema } = z.toJSONSchema(written, { io: "input" });
  return z.unknown().transform(transform).meta(jsonSchema).optional();
}

/** A key with one value. Null and empty text mean that it is not set. */
export function field<T>(written: z.ZodType, read: Read<T>): z.ZodOptional<z.ZodType<T | undefined>> {
  return documented(written, (value, context) => (isBlank(value) ? undefined : attempt(read, value, context)));
}

/** The items of a list, which may also be written as one item or as text with commas. */
export function itemsOf(value: unknown, separator: RegExp = /,/): unknown[] {
  const items = Array.isArray(value) ? value : typeof value === "string" ? value.split(separator) : [value];
  return items.filter((item) => !isBlank(item));
}

/** A key with a set of texts, each of which can have its own fault. */
export function listField(written: z.ZodType, read: Read<string>): z.ZodOptional<z.ZodType<string[] | undefined>> {
  return documented(written, (value, context) =>
    [...new Set(itemsOf(value, /[,\s]/).flatMap((item) => attempt(read, item, context) ?? []))].sort(),
  );
}

/** A key with an object whose names are the user's own. The result is sorted by name. */
export function mapField(
  written: z.ZodType,
  fix: string,
  readEntry: (name: string, value: unknown, reject: Reject) => [string, string],
): z.ZodOptional<z.ZodType<Record<string, string> | undefined>> {
  return documented(written, (value, context) => {
    if (isBlank(value)) return undefined;
    if (!isObject(value)) return attempt((_, reject) => reject(SECRET, fix), value, context);
    const entries = new Map<string, string>();
    for (const [name, item] of Object.entries(value)) {
      const read: Read<void> = (_, reject) => {
        const [key, result] = readEntry(name.trim(), item, reject);
        if ((entries.get(key) ?? result) !== result) reject(SECRET, "It is given twice, in two spellings. Keep one.");
        entries.set(key, result);
      };
      attempt(read, item, context, [/^[\w -]+$/.test(name) ? hideSecrets(name) : HIDDEN]);
    }
    return Object.fromEntries([...entries].sort());
  });
}

/** Checks `value` against a nested schema, and files its issues under the key being read. */
export function nested<T>(
  schema: z.ZodType<T>,
  value: unknown,
  context: z.RefinementCtx,
  at: number[] = [],
): T | undefined {
  const result = schema.safeParse(value);
  for (const { message, path } of result.error?.issues ?? []) {
    context.addIssue({ code: "custom", message, path: [...at, ...path], continue: true });
  }
  return result.data;
}

/** Takes the keys of `shape` out of an object. Any other is a fault, whose value is never quoted: it may be a secret. */
function knownKeys(
  value: Record<string, unknown>,
  shape: z.ZodRawShape,
  context: z.RefinementCtx,
  hint: (key: string) => string | undefined,
): Record<string, unknown> {
  const names = Object.keys(shape).filter((name) => name !== "$schema");
  const known: Record<string, unknown> = {};
  for (const [typed, item] of Object.entries(value)) {
    const key = typed.trim();
    const fault = (message: string): void =>
      context.addIssue({ code: "custom", message, path: [hideSecrets(key).slice(0, 80)], continue: true });
    if (item === undefined) continue;
    if (Object.hasOwn(known, key)) fault("is given twice. Keep one.");
    else if (Object.hasOwn(shape, key)) known[key] = item;
    else {
      const near = nearest(key, names);
      fault(`is not a known key. ${hint(key) ?? (near ? `Did you mean ${near}?` : `Use one of ${names.join(", ")}.`)}`);
    }
  }
  return known;
}

/** What an object of these keys is read as. */
type Keys<Shape extends z.ZodRawShape> = { [Key in keyof Shape]?: Exclude<z.output<Shape[Key]>, undefined> };

/** An object with the keys of `shape`. Keys that are not set are left out of the result. */
export function objectOf<Shape extends z.ZodRawShape>(
  shape: Shape,
  hint: (key: string) => string | undefined = () => undefined,
): z.ZodType<Keys<Shape>> {
  const object = z.object(shape);
  return z.unknown().transform((value, context) => {
    const fix = `Write an object in braces, with the keys ${Object.keys(shape).join(", ")}.`;
    if (!isObject(value)) return attempt((_, reject) => reject(SECRET, fix), value, context) ?? {};
    const read = nested(object, knownKeys(value, shape, context, hint), context) ?? {};
    return Object.fromEntries(Object.entries(read).filter(([, item]) => item !== undefined)) as Keys<Shape>;
  });
}
