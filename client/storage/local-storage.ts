/** Sites on one origin share LocalStorage, so each prefixes its keys with its folder. */
export const storageKey = (name: string): string => `burnline:${location.pathname.replace(/[^/]*$/, "")}:${name}`;

/** The object stored under `name`; an empty one if storage is blocked or holds anything else. */
export function readStored(name: string): Record<string, unknown> {
  try {
    const value = JSON.parse(localStorage.getItem(storageKey(name)) ?? "");
    if (value.constructor === Object) return value;
  } catch {}
  return {};
}
