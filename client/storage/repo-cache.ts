// A cache in LocalStorage of what a static site has read from GitHub, one entry a repo. Any entry may be evicted.
import { readStored, storageKey } from "./local-storage.js";

const PREFIX = "copy:";
/** Browsers give a site about five million characters. An entry near that would evict all others and still not fit. */
const MAX_ENTRY_LENGTH = 4_000_000;

const entryName = (apiUrl: string, repo: string): string => `${PREFIX}${apiUrl}:${repo.toLowerCase()}`;

function entries(): { key: string; state: Record<string, unknown> }[] {
  const sitePrefix = storageKey("");
  return Object.keys(localStorage)
    .filter((key) => key.startsWith(sitePrefix + PREFIX))
    .map((key) => ({ key, state: readStored(key.slice(sitePrefix.length)) }));
}

/** Tries `write`, evicting this site's oldest entries while storage is too full for it. False if it never fits. */
export function writeWithEviction(write: () => void): boolean {
  let oldestLast: { key: string }[] | undefined;
  for (;;) {
    try {
      write();
      return true;
    } catch {}
    try {
      oldestLast ??= entries().sort((a, b) => Number(b.state.checkedAt) - Number(a.state.checkedAt));
      const oldest = oldestLast.pop();
      if (!oldest) return false;
      localStorage.removeItem(oldest.key);
    } catch {
      return false;
    }
  }
}

export const readCachedRepo = (apiUrl: string, repo: string): unknown => readStored(entryName(apiUrl, repo));

/** With a null `state`, removes the entry. */
export function writeCachedRepo(apiUrl: string, repo: string, state: object | null): void {
  const key = storageKey(entryName(apiUrl, repo));
  const text = JSON.stringify(state);
  if (text.length > MAX_ENTRY_LENGTH) return;
  writeWithEviction(() => (state ? localStorage.setItem(key, text) : localStorage.removeItem(key)));
}

export function evictPrivateRepos(): void {
  try {
    for (const { key, state } of entries()) if (state.private) localStorage.removeItem(key);
  } catch {}
}
