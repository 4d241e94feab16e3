import { READERS, SettingError } from "./readers.js";
import { DEFAULT_VIEW, type View } from "./view.js";

export const VIEW_KEYS = Object.keys(DEFAULT_VIEW) as readonly (keyof View)[];

/** A pattern from a stranger could stall the server, so `sizeLabel` is never read from a URL. */
const QUERY_KEYS: readonly (keyof View)[] = VIEW_KEYS.filter((key) => key !== "sizeLabel");

/** Reads one view key as people write it. Throws a SettingError that names the key, the value and the fix. */
export function readSetting<Key extends keyof View>(key: Key, value: unknown): View[Key] {
  return READERS[key](value, (badValue, fix) => {
    throw new SettingError(key, badValue, fix);
  });
}

/** Lays settings over the defaults; later layers win. Keys that are not view keys are passed over. */
export function resolveView(...layers: readonly (object | undefined)[]): View {
  const given = layers.flatMap((layer?: Partial<Record<keyof View, unknown>>) =>
    VIEW_KEYS.filter((key) => layer?.[key] !== undefined).map((key) => [key, readSetting(key, layer?.[key])]),
  );
  return { ...DEFAULT_VIEW, ...Object.fromEntries(given) };
}

/** The view keys that a query string sets. Other parameters are passed over. */
export function viewFromQuery(query: URLSearchParams): Partial<View> {
  return Object.fromEntries(
    QUERY_KEYS.filter((key) => query.has(key)).map((key) => {
      const values = query.getAll(key);
      return [key, readSetting(key, Array.isArray(DEFAULT_VIEW[key]) ? values.join(",") : values.at(-1))];
    }),
  );
}

/** The query that turns `base` into `view`, always in the same order and spelling, so it can serve as a cache key. */
export function viewToQuery(view: Partial<View>, base: View = DEFAULT_VIEW): URLSearchParams {
  const query = new URLSearchParams();
  for (const key of QUERY_KEYS) {
    const value = view[key];
    if (value !== undefined && spell(value) !== spell(base[key])) query.set(key, spell(value));
  }
  return query;
}

function spell(value: View[keyof View]): string {
  if (value === null) return "";
  if (typeof value !== "object" || Array.isArray(value)) return String(value);
  return String(
    Object.entries(value)
      .sort()
      .map((pair) => pair.join(":")),
  );
}
